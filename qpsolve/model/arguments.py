"""Checks on the arguments of `Problem`. Each error names the argument and the item."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_floats, as_ints, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.factor_storage import stored
from qpsolve.model.matrices import (
    Matrix,
    asymmetry,
    checked_bounds,
    checked_matrix,
    checked_vector,
    filled,
    real_array,
)
from qpsolve.text.errors import InputError, quoted

LINEARITY_TOLERANCE = 1e-8


def variable_count(matrices: Iterable[Matrix | None], *vectors: Any) -> int:
    if counts := [matrix.shape[1] for matrix in matrices if matrix is not None]:
        return counts[0]
    for vector in vectors:
        if vector is not None and (array := real_array(vector, "c, lower and upper")).ndim:
            return len(array)
    raise InputError("the problem has no variables: give c, A or the bounds as an array")


def stacked_bounds(side: str, on_x: Any, n: int, on_rows: Any, m: int, default: float | Floats) -> Floats:
    bounds = filled(n + m, default)
    infinity = -math.inf if side == "lower" else math.inf
    if on_x is not None:
        bounds[:n] = checked_bounds(on_x, side, n, infinity)
    if on_rows is not None:
        bounds[n:] = checked_bounds(on_rows, f"row_{side}", m, infinity)
    return bounds


def checked_indices(given: Any, name: str, n: int, what: str = "variable indices") -> Ints:
    """Distinct indices, in the order given, or a mask of n booleans."""
    if type(given) is tuple and not given:
        return ints(0)
    try:
        indices = np.asarray(given)
    except ValueError:  # a ragged list
        raise InputError(f"{name} must be a list of {what}") from None
    if indices.dtype == np.bool_ and indices.shape == (n,):
        return as_ints(np.flatnonzero(indices))
    if indices.size == 0:
        return as_ints(())
    if indices.ndim != 1 or indices.dtype.kind not in "iu":
        raise InputError(f"{name} must be a list of {what}")
    outside = (indices < 0) | (indices >= n)
    if outside.any():
        raise InputError(f"{name} holds {indices[outside.argmax()]}, which is not between 0 and {n - 1}")
    repeated = np.bincount(indices.astype(np.intp)) > 1
    if repeated.any():
        raise InputError(f"{name} holds {repeated.argmax()} more than once")
    return indices.astype(np.int32)


def checked_names(given: Sequence[str] | None, name: str, size: int) -> list[str] | None:
    if given is None:
        return None
    names = list(map(str, given))
    if len(names) != size:
        raise InputError(f"{name} must hold {size} names, not {len(names)}")
    if len(set(names)) != size:
        repeat = next(item for item, count in Counter(names).items() if count > 1)
        raise InputError(f"{name} holds {quoted(repeat)} more than once")
    return names


def checked_constant(given: Any) -> float:
    if type(given) is float and math.isfinite(given):
        return given
    return float(checked_vector(given, "constant", 1, 0.0)[0])


def check_hessian(hessian: Matrix, n: int) -> None:
    if hessian.shape != (n, n):
        raise InputError(f"hessian must have shape ({n}, {n}), not {hessian.shape}")
    if place := asymmetry(hessian):
        i, j = place
        raise InputError(f"hessian is not symmetric: [{i}, {j}] differs from [{j}, {i}]; give both triangles")


def checked_factor(hessian: Any, factor: Any, data: Any, observations: Any) -> Matrix | None:
    if (hessian is not None) + (factor is not None) + (data is not None) > 1:
        raise InputError("give only one of hessian, hessian_factor and data")
    if (data is None) != (observations is None):
        raise InputError("data and observations go together")
    if factor is None and data is None:
        return None
    name = "data" if factor is None else "hessian_factor"
    matrix = stored(checked_matrix(data if factor is None else factor, name))
    if not matrix.shape[0]:
        raise InputError(f"{name} has no rows")
    return matrix


def checked_order(kx: Any, factor: Matrix | None, n: int) -> Ints:
    if factor is not None and factor.shape[1] != n:
        raise InputError(f"the data or hessian_factor must have {n} columns, not {factor.shape[1]}")
    if kx is None:
        return np.arange(n, dtype=np.int32)
    if factor is None:
        raise InputError("kx goes with data or hessian_factor")
    order = checked_indices(kx, "kx", n)
    if len(order) != n:
        raise InputError(f"kx must be a permutation of 0 to {n - 1}, but has {len(order)} entries")
    return order


def matrix_of(product: Callable[[Floats], Any], n: int, columns: int) -> SparseMatrix:
    """The Hessian behind a function of the leading `columns` variables, one unit vector at a time."""
    if not 0 <= columns <= n:
        raise InputError(f"hessian_columns must be between 0 and {n}, not {columns}")

    def times(x: Floats) -> Floats:
        try:
            result = product(x)
        except Exception as error:
            raise InputError(f"the hessian function raised {type(error).__name__}: {error}") from error
        if np.shape(result) != (columns,):
            raise InputError(f"the hessian function must return shape ({columns},), not {np.shape(result)}")
        return checked_vector(result, "hessian(x)", columns, 0.0)

    rows, values = [as_ints(())], [as_floats(())]
    for j in range(columns):
        column = times(np.eye(1, columns, j)[0])
        rows.append(as_ints(np.flatnonzero(column)))
        values.append(column[rows[-1]])
    owners = np.repeat(np.arange(columns), [len(part) for part in rows[1:]]) if columns else ()
    H = SparseMatrix.from_entries((n, n), np.concatenate(rows), owners, np.concatenate(values))
    probe = np.sin(np.arange(1.0, n + 1))
    allowed = LINEARITY_TOLERANCE * (abs(H) @ np.abs(probe)).max(initial=0.0)
    if columns and np.abs(times(probe[:columns].copy()) - (H @ probe)[:columns]).max() > allowed:
        raise InputError("the hessian function is not linear: it must return Hx and nothing more")
    return H
