"""The problem: minimize or maximize  constant + cᵀx + q(x)  subject to bounds on x and on Ax.

The quadratic term q, and how the objective is evaluated, are in `objective`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.linalg.clock import Clock
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.arguments import (
    check_hessian,
    checked_constant,
    checked_factor,
    checked_indices,
    checked_names,
    checked_order,
    matrix_of,
    stacked_bounds,
    variable_count,
)
from qpsolve.model.discrete import NO_INDICATORS, OrderedSet, checked_indicators, checked_sets, widened_bounds
from qpsolve.model.factor_storage import multiplied_out, reordered
from qpsolve.model.matrices import Matrix, checked_matrix, checked_vector, negated
from qpsolve.model.objective import Objective
from qpsolve.model.screening import settle_bounds
from qpsolve.text.errors import InputError, quoted

if TYPE_CHECKING:
    from qpsolve.model.start import Start
    from qpsolve.model.switches import Switches
    from qpsolve.options.statements import Options


ARRAYS = np.ndarray, SparseMatrix, list


class Origin(NamedTuple):
    """What a file says beyond the mathematics."""

    file: str = ""
    warnings: tuple[str, ...] = ()
    objective_name: str = "obj"
    objective_row: int | None = None  # its place among the rows; by default the last
    set_names: tuple[str, str, str] = ("", "", "")  # of the RHS, RANGES and BOUNDS that were used
    sos_names: tuple[str, ...] = ()  # of all the special ordered sets, or of none
    routine: str | None = None  # these three come with a NAG data file, and give way to the caller's
    options: Options | None = None
    start: Start | None = None


class Problem(Objective):
    """Arrays are copied and checked. A bound that is left out or None is infinite; a scalar is repeated.

    Variables and rows are numbered together wherever one array holds both: x first, then Ax.
    Give at most one of `hessian` (a symmetric matrix, or a function that returns Hx), `hessian_factor`
    (any F with H = FᵀF), and `data` with its `observations`. Column j of a factor or of the data belongs
    to variable kx[j]. A function is called here, once for each variable or each of `hessian_columns`.
    With neither `c` nor a quadratic term, the problem is to find a feasible point.

    A `semicontinuous` variable is 0 or within its bounds. Each of `sos` is (kind, indices, weights), and each
    of `indicators` is (row, variable, value): that row holds only where that binary has that value.
    """

    semicontinuous: Ints = as_ints(())
    sos: tuple[OrderedSet, ...] = ()
    indicators: Ints = NO_INDICATORS
    switches: Switches | None = None  # what those three become inside the search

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
        hessian_columns: int | None = None,
        hessian_factor: Any = None,
        data: Any = None,
        observations: Any = None,
        kx: Any = None,
        integers: Any = (),
        semicontinuous: Any = None,
        sos: Any = None,
        indicators: Any = None,
        constant: float = 0.0,
        maximize: bool = False,
        name: str = "",
        variable_names: Sequence[str] | None = None,
        constraint_names: Sequence[str] | None = None,
    ) -> None:
        rows = None if A is None else checked_matrix(A, "A")
        factor = checked_factor(hessian, hessian_factor, data, observations)
        self.hessian = None if hessian is None or callable(hessian) else checked_matrix(hessian, "hessian")
        self.n = n = variable_count((rows, self.hessian, factor), c, lower, upper)
        if callable(hessian):
            self.hessian = matrix_of(hessian, n, n if hessian_columns is None else hessian_columns)
        elif hessian_columns is not None:
            raise InputError("hessian_columns goes with a hessian that is a function")
        self.kx = checked_order(kx, factor, n)
        self.factor = factor if factor is None or kx is None else reordered(factor, np.argsort(self.kx))
        self.observations = None
        if factor is not None and data is not None:
            self.observations = checked_vector(observations, "observations", factor.shape[0], 0.0)
        self.A: Matrix = SparseMatrix.zeros(0, n) if rows is None else rows
        self.m = m = self.A.shape[0]
        if A is None and (np.isscalar(row_lower) or np.isscalar(row_upper)):
            raise InputError("row_lower and row_upper bound the rows of A, which is missing")
        self.has_linear_term = c is not None
        self.c = checked_vector(c, "c", n, 0.0)
        self.constant = checked_constant(constant)
        self.all_lower = stacked_bounds("lower", lower, n, row_lower, m, -np.inf)
        self.all_upper = stacked_bounds("upper", upper, n, row_upper, m, np.inf)
        self.integers = checked_indices(integers, "integers", n)
        if semicontinuous is not None:
            self.semicontinuous = checked_indices(semicontinuous, "semicontinuous", n)
        if sos is not None:
            self.sos = checked_sets(sos, n)
        if indicators is not None:
            self.indicators = checked_indicators(indicators, m, self.binaries)
        self.maximize = bool(maximize)
        self.name = str(name)
        self.origin = Origin()
        self._variable_names = checked_names(variable_names, "variable_names", n)
        self._constraint_names = checked_names(constraint_names, "constraint_names", m)
        if self.hessian is not None:
            check_hessian(self.hessian, n)

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}: {self.kind}, {self.n} variables, {self.m} constraints>"

    def changed(
        self,
        *,
        c: Any = None,
        lower: Any = None,
        upper: Any = None,
        row_lower: Any = None,
        row_upper: Any = None,
        A: Any = None,
        hessian: Any = None,
        data: Any = None,
        observations: Any = None,
        constant: float | None = None,
    ) -> Problem:
        """A copy with other numbers in the same shapes, which are checked as in a new problem.

        A `hessian`, or `data`, takes the place of whatever quadratic term there was.
        """
        n, m = self.n, self.m
        rows = self.A if A is None else checked_matrix(A, "A")
        if rows.shape != (m, n):
            raise InputError(f"A must have shape ({m}, {n}), not {rows.shape}")
        changed = self.with_quadratic_term(hessian, data, observations).replaced(
            A=rows,
            constant=self.constant if constant is None else checked_constant(constant),
            c=checked_vector(c, "c", n, self.c),
            has_linear_term=self.has_linear_term or c is not None,
            all_lower=stacked_bounds("lower", lower, n, row_lower, m, self.all_lower),
            all_upper=stacked_bounds("upper", upper, n, row_upper, m, self.all_upper),
        )
        if len(self.indicators):
            checked_indicators(self.indicators, m, changed.binaries)
        return changed

    def with_quadratic_term(self, hessian: Any, data: Any, observations: Any) -> Problem:
        if data is None and observations is None:
            if hessian is None:
                return self
            n = self.n
            H = matrix_of(hessian, n, n) if callable(hessian) else checked_matrix(hessian, "hessian")
            check_hessian(H, n)
            return self.replaced(hessian=H, factor=None, observations=None, kx=checked_order(None, None, n))
        observations = self.observations if observations is None else observations
        if data is None and self.observations is not None:
            assert self.factor is not None
            data = reordered(self.factor, self.kx)
        factor = checked_factor(hessian, None, data, observations)
        assert factor is not None
        return self.replaced(
            hessian=None,
            factor=reordered(factor, np.argsort(checked_order(self.kx, factor, self.n))),
            observations=checked_vector(observations, "observations", factor.shape[0], 0.0),
        )

    def replaced(self, **fields: Any) -> Problem:
        """A shallow copy with some attributes changed, unchecked."""
        other = object.__new__(type(self))
        other.__dict__ = self.__dict__ | fields
        return other

    def copied(self) -> Problem:
        """One that shares no array with this one."""
        arrays = {name: value for name, value in vars(self).items() if isinstance(value, ARRAYS)}
        sos = tuple(OrderedSet(kind, indices.copy(), weights.copy()) for kind, indices, weights in self.sos)
        return self.replaced(**{name: value.copy() for name, value in arrays.items()}, sos=sos)

    def named(self, variables: list[str] | None, constraints: list[str] | None) -> Problem:
        """With names that are known to be distinct, or with the default ones."""
        return self.replaced(_variable_names=variables, _constraint_names=constraints)

    @property
    def given_names(self) -> tuple[list[str] | None, list[str] | None]:
        """Of the variables and of the constraints, or None for the default ones."""
        return self._variable_names, self._constraint_names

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
    def binaries(self) -> Ints:
        return self.integers[(self.lower[self.integers] >= 0) & (self.upper[self.integers] <= 1)]

    @property
    def has_disjunctions(self) -> bool:
        """Semi-continuous variables, sets or indicators."""
        return bool(len(self.semicontinuous) or self.sos or len(self.indicators))

    @property
    def is_discrete(self) -> bool:
        """Whether it needs a search."""
        return bool(len(self.integers)) or self.has_disjunctions

    @property
    def has_sparse_factor(self) -> bool:
        """Only a large one stays sparse."""
        return isinstance(self.factor, SparseMatrix)

    @property
    def kind(self) -> str:
        if self.hessian is None and self.factor is None:
            return "LP" if self.has_linear_term else "FP"
        return "QP" if self.observations is None else "LS"

    def describe(self, k: int) -> str:
        """Variable or row k, for a message."""
        if k < self.n:
            return f"variable {quoted(self.variable_names[k])}"
        return f"constraint {quoted(self.constraint_names[k - self.n])}"

    def with_rows(self, x: Floats) -> Floats:
        """x followed by Ax."""
        return np.concatenate((x, self.A @ x))

    def relaxed(self) -> Problem:
        """The same problem without integrality and without disjunctions."""
        plain = self.without_disjunctions() if self.has_disjunctions else self
        return plain.replaced(integers=as_ints(()), switches=None)

    def without_disjunctions(self) -> Problem:
        """Sets go, an indicator's row becomes free, and a semi-continuous variable's range takes in 0."""
        return self.replaced(
            **widened_bounds(
                self.all_lower, self.all_upper, self.semicontinuous, self.n + self.indicators[:, 0]
            ),
            semicontinuous=as_ints(()),
            sos=(),
            indicators=NO_INDICATORS,
            origin=self.origin._replace(sos_names=()),
        )

    def with_integers_at(self, values: Floats) -> Problem:
        lower, upper = self.all_lower.copy(), self.all_upper.copy()
        lower[self.integers] = upper[self.integers] = values
        if self.switches is not None:
            self.switches.impose(lower, upper)
        return self.relaxed().replaced(all_lower=lower, all_upper=upper)

    def without_objective(self) -> Problem:
        return self.replaced(c=np.zeros(self.n), hessian=None, factor=None, observations=None, constant=0.0)

    def as_minimization(self) -> Problem:
        if not self.maximize:
            return self
        with Clock():  # never stopped, since even a solve that was stopped needs it for its result
            plain = self.with_hessian()
        hessian = None if plain.hessian is None else negated(plain.hessian)
        return plain.replaced(c=-plain.c, hessian=hessian, constant=-plain.constant, maximize=False)

    def with_hessian(self) -> Problem:
        """The same objective with any factor multiplied out, for methods that cannot use one."""
        if self.factor is None:
            return self
        origin = np.zeros(self.n)
        return self.replaced(
            hessian=multiplied_out(self.factor),
            c=self.gradient(origin),
            constant=self.objective(origin),
            factor=None,
            observations=None,
        )

    def with_infinite_bounds(self, size: float) -> Problem:
        """Bounds from `size` up become infinite. One that leaves no finite value is refused."""
        lower, upper = np.array(self.all_lower, float), np.array(self.all_upper, float)
        if (k := settle_bounds(lower, upper, size)) >= 0:
            raise InputError(
                f"the bounds {self.all_lower[k]:g} and {self.all_upper[k]:g} hold {self.describe(k)} at "
                f"infinity (Infinite Bound Size is {size:g})",
                self.origin.file,
            )
        return self.replaced(all_lower=lower, all_upper=upper)


def check_is_problem(given: object) -> None:
    if not isinstance(given, Problem):
        kind = type(given).__name__
        raise InputError(f"the first argument must be a Problem, such as qpsolve.read(path), not {kind}")
