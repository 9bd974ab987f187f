"""The problem: minimize or maximize  constant + cᵀx + ½ xᵀHx  subject to bounds on x and on Ax."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.matrices import Matrix, asymmetry, checked_matrix, checked_vector, negated, real_array
from qpsolve.text.errors import InputError, quoted

SYMMETRY_TOLERANCE = 1e-10  # what rounding leaves in a product such as AᵀDA


class Origin(NamedTuple):
    """What a file says beyond the mathematics."""

    file: str = ""
    warnings: tuple[str, ...] = ()
    objective_name: str = "obj"
    objective_row: int | None = None  # its place among the rows; by default the last
    set_names: tuple[str, str, str] = ("", "", "")  # of the RHS, RANGES and BOUNDS that were used


class Problem:
    """Arrays are copied and checked. A bound that is left out is infinite; a scalar bound is repeated.

    Variables and rows are numbered together wherever one array holds both: x first, then Ax.
    With neither `c` nor a quadratic term, the problem is to find a feasible point.
    """

    def __init__(
        self,
        c: Any = None,
        A: Any = None,
        *,
        lower: Any = None,
        upper: Any = None,
        row_lower: Any = None,
        row_upper: Any = None,
        hessian: Any = None,
        integers: Any = (),
        constant: float = 0.0,
        maximize: bool = False,
        name: str = "",
        variable_names: Sequence[str] | None = None,
        constraint_names: Sequence[str] | None = None,
    ) -> None:
        rows = None if A is None else checked_matrix(A, "A")
        self.hessian = None if hessian is None else checked_matrix(hessian, "hessian")
        self.n = n = variable_count(rows, self.hessian, c, lower, upper)
        self.A: Matrix = SparseMatrix.from_entries((0, n), (), (), ()) if rows is None else rows
        self.m = m = self.A.shape[0]
        self.has_linear_term = c is not None
        self.c = checked_vector(c, "c", n, 0.0)
        self.constant = float(checked_vector(constant, "constant", 1, 0.0)[0])
        self.all_lower = stacked_bounds("lower", lower, n, row_lower, m, -np.inf)
        self.all_upper = stacked_bounds("upper", upper, n, row_upper, m, np.inf)
        self.integers = checked_indices(integers, "integers", n)
        self.maximize, self.name, self.origin = bool(maximize), str(name), Origin()
        self._variable_names = checked_names(variable_names, "variable_names", n)
        self._constraint_names = checked_names(constraint_names, "constraint_names", m)
        if self.hessian is not None:
            check_hessian(self.hessian, n)

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}: {self.kind}, {self.n} variables, {self.m} constraints>"

    def replaced(self, **fields: Any) -> Problem:
        """A shallow copy with some attributes changed, unchecked."""
        other = copy.copy(self)
        vars(other).update(fields)
        return other

    @property
    def lower(self) -> Floats:
        return self.all_lower[: self.n]

    @property
    def upper(self) -> Floats:
        return self.all_upper[: self.n]

    @property
    def row_lower(self) -> Floats:
        return self.all_lower[self.n :]

    @property
    def row_upper(self) -> Floats:
        return self.all_upper[self.n :]

    @property
    def variable_names(self) -> list[str]:
        return self._variable_names or [f"x{j + 1}" for j in range(self.n)]

    @property
    def constraint_names(self) -> list[str]:
        return self._constraint_names or [f"r{i + 1}" for i in range(self.m)]

    @property
    def kind(self) -> str:
        return "QP" if self.hessian is not None else "LP" if self.has_linear_term else "FP"

    def describe(self, k: int) -> str:
        """Variable or row k, for a message."""
        if k < self.n:
            return f"variable {quoted(self.variable_names[k])}"
        return f"constraint {quoted(self.constraint_names[k - self.n])}"

    def objective(self, x: Floats) -> float:
        curved = 0.0 if self.hessian is None else x @ (self.hessian @ x) / 2
        return float(self.constant + self.c @ x + curved)

    def gradient(self, x: Floats) -> Floats:
        return self.c if self.hessian is None else self.c + self.hessian @ x

    def gradient_terms(self, x: Floats) -> Floats:
        """The size of what is summed in the gradient, against which its rounding is judged."""
        return np.abs(self.c) if self.hessian is None else np.abs(self.c) + abs(self.hessian) @ np.abs(x)

    def with_rows(self, x: Floats) -> Floats:
        """x followed by Ax."""
        return np.concatenate((x, self.A @ x))

    def relaxed(self) -> Problem:
        """The same problem without integrality."""
        return self.replaced(integers=as_ints(()))

    def as_minimization(self) -> Problem:
        if not self.maximize:
            return self
        hessian = None if self.hessian is None else negated(self.hessian)
        return self.replaced(c=-self.c, hessian=hessian, constant=-self.constant, maximize=False)

    def with_infinite_bounds(self, size: float) -> Problem:
        """Bounds from `size` up become infinite. One that leaves no finite value is refused."""
        lower = np.where(self.all_lower <= -size, -np.inf, self.all_lower)
        upper = np.where(self.all_upper >= size, np.inf, self.all_upper)
        unreachable = (lower >= size) | (upper <= -size)
        if unreachable.any():
            k = int(unreachable.argmax())
            raise InputError(
                f"the bounds {self.all_lower[k]:g} and {self.all_upper[k]:g} hold {self.describe(k)} at "
                f"infinity (Infinite Bound Size is {size:g})",
                self.origin.file,
            )
        return self.replaced(all_lower=lower, all_upper=upper)


def variable_count(A: Matrix | None, hessian: Matrix | None, *vectors: Any) -> int:
    counts = [matrix.shape[1] for matrix in (A, hessian) if matrix is not None]
    given = (real_array(vector, "c, lower and upper") for vector in vectors if vector is not None)
    n = counts[0] if counts else next((len(vector) for vector in given if vector.ndim), 0)
    if n == 0:
        raise InputError("the problem has no variables")
    return n


def stacked_bounds(side: str, on_x: Any, n: int, on_rows: Any, m: int, default: float) -> Floats:
    parts = (side, on_x, n), (f"row_{side}", on_rows, m)
    return np.concatenate([checked_vector(given, name, size, default, False) for name, given, size in parts])


def checked_indices(given: Any, name: str, n: int) -> Ints:
    """Distinct indices of variables, in the order given, or a mask of n booleans."""
    indices = np.asarray(given)
    if indices.dtype == np.bool_ and indices.shape == (n,):
        return as_ints(np.flatnonzero(indices))
    if indices.size == 0:
        return as_ints(())
    if indices.ndim != 1 or indices.dtype.kind not in "iu":
        raise InputError(f"{name} must be a list of variable indices")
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
        seen: set[str] = set()
        repeat = next(item for item in names if item in seen or seen.add(item))  # type: ignore[func-returns-value]
        raise InputError(f"{name} holds {quoted(repeat)} more than once")
    return names


def check_hessian(hessian: Matrix, n: int) -> None:
    if hessian.shape != (n, n):
        raise InputError(f"hessian must have shape ({n}, {n}), not {hessian.shape}")
    if place := asymmetry(hessian, SYMMETRY_TOLERANCE):
        i, j = place
        raise InputError(f"hessian is not symmetric: [{i}, {j}] differs from [{j}, {i}]; give both triangles")
