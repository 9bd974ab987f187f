"""SciPy's forms of matrices, bounds and constraints, as the arrays of a `Problem`."""

from typing import Any

import numpy as np
import scipy.sparse
from scipy.optimize import Bounds, LinearConstraint

from qpsolve.linalg.arrays import Floats
from qpsolve.model.matrices import real_array
from qpsolve.text.errors import InputError


def vector(given: Any, name: str, size: int | None = None) -> Floats:
    """Axes of length 1 are dropped."""
    values = np.atleast_1d(real_array(given, name).squeeze())
    if values.ndim != 1 or size not in (None, len(values)):
        length = "" if size is None else f" of length {size}"
        raise InputError(f"{name} must be a vector{length}, not of shape {values.shape}")
    return values


def rows_and_sides(A: Any, b: Any, suffix: str, n: int) -> tuple[Any, Floats]:
    """`linprog`'s A_ub and b_ub, or A_eq and b_eq."""
    if not scipy.sparse.issparse(A):
        A = np.zeros((0, n)) if A is None else real_array(A, f"A_{suffix}")
    if len(A.shape) != 2 or A.shape[1] != n:
        raise InputError(f"A_{suffix} must be a matrix with {n} columns, not of shape {A.shape}")
    return A, vector(() if b is None else b, f"b_{suffix}", A.shape[0])


def stacked(blocks: list[Any], n: int) -> Any:
    if not any(map(scipy.sparse.issparse, blocks)):
        return np.vstack([np.zeros((0, n)), *blocks])
    return scipy.sparse.vstack([scipy.sparse.coo_array(block) for block in blocks])


def pairs_of_bounds(bounds: Any, n: int) -> tuple[Any, Any]:
    """`linprog`'s: one (min, max) for all, or one for each. None within a pair is no bound."""
    if isinstance(bounds, Bounds):
        return sides_of_bounds(bounds, n)
    pairs = real_array((0, None) if bounds is None or len(bounds) == 0 else bounds, "bounds")
    if pairs.shape != (n, 2) and pairs.size != 2:
        raise InputError(f"bounds must be one (min, max) pair or {n} of them, not of shape {pairs.shape}")
    lower, upper = np.broadcast_to(pairs.reshape(-1, 2), (n, 2)).T
    return np.where(np.isnan(lower), -np.inf, lower), np.where(np.isnan(upper), np.inf, upper)


def sides_of_bounds(bounds: Any, n: int) -> tuple[Floats, Floats]:
    """A `Bounds`, or what its constructor takes. None is no bound."""
    bounds = bounds if isinstance(bounds, Bounds) else Bounds(*bounds)
    lower, upper = without_none(bounds.lb, -np.inf), without_none(bounds.ub, np.inf)
    return repeated(lower, "the lower bounds", n), repeated(upper, "the upper bounds", n)


def without_none(side: Any, infinity: float) -> Any:
    if np.asarray(side).dtype != object:
        return side
    return [infinity if bound is None else bound for bound in np.ravel(side)]


def repeated(given: Any, name: str, n: int) -> Floats:
    values = vector(given, name)
    return np.full(n, values[0]) if len(values) == 1 else vector(values, name, n)


def linear_constraints(given: Any, n: int) -> tuple[Any, Floats, Floats]:
    """`milp`'s: a `LinearConstraint` or a tuple (A, lower, upper), or a sequence of those."""
    if isinstance(given, LinearConstraint) or (isinstance(given, tuple | list) and is_one_triple(given)):
        given = [given]
    try:
        constraints = [one if isinstance(one, LinearConstraint) else LinearConstraint(*one) for one in given]
    except TypeError as error:
        raise InputError(f"constraints must be LinearConstraints or (A, lower, upper) ({error})") from None
    if any(constraint.A.shape[1] != n for constraint in constraints):
        raise InputError(f"the matrix of each constraint must have {n} columns")
    lower = np.concatenate([[], *(constraint.lb for constraint in constraints)])
    upper = np.concatenate([[], *(constraint.ub for constraint in constraints)])
    return stacked([constraint.A for constraint in constraints], n), lower, upper


def is_one_triple(given: Any) -> bool:
    """Three constraints are also three items. As in SciPy, the constructor decides."""
    if len(given) != 3:
        return False
    try:
        LinearConstraint(*given)
    except (TypeError, ValueError):
        return False
    return True
