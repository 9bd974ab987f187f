"""Lazy rows: those that a user's function gives only when it is shown a point that violates them.

This is all that a solver knows of the function. A problem may have more variables after the user's own, which
the function does not see and its rows do not have.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from qpsolve.linalg.arrays import Floats, Mask, floats
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import EPS
from qpsolve.model.edits import checked_rows, with_more_rows
from qpsolve.model.fixed_terms import largest_entries
from qpsolve.model.matrices import checked_bounds
from qpsolve.model.problem import Problem
from qpsolve.text.errors import InputError

LazyFunction: TypeAlias = Callable[[Floats], Any]

ROUNDING = 8 * EPS  # of a row's terms, which is no violation
NEGLIGIBLE = 1e-9  # a violation that no solve would remove
RAY_NOISE = 1e-12  # of the terms of a row's slope along a ray
SAME = 1e-12  # relative; two points that are this near differ by rounding


class Rows(NamedTuple):
    """lower ≤ Ax ≤ upper"""

    A: SparseMatrix
    lower: Floats
    upper: Floats

    def chosen(self, rows: Mask) -> "Rows":
        return Rows(self.A.submatrix(rows, np.ones(self.A.columns, bool)), self.lower[rows], self.upper[rows])

    def above(self, other: "Rows") -> "Rows":
        lower, upper = np.append(self.lower, other.lower), np.append(self.upper, other.upper)
        return Rows(self.A.above(other.A), lower, upper)

    def excess(self, x: Floats) -> Floats:
        """Positive for a violated row."""
        activity = self.A @ x[: self.A.columns]
        return np.maximum(self.lower - activity, activity - self.upper)

    def violation(self, x: Floats) -> float:
        """The largest, beside the row's terms or entries if they are below 1."""
        excess = self.excess(x)
        if not (excess > 0).any():
            return 0.0
        terms = abs(self.A) @ np.abs(x[: self.A.columns])
        sizes = np.minimum(np.maximum(terms, largest_entries(self.A)), 1.0)
        return float(((excess - ROUNDING * terms) / np.where(sizes > 0, sizes, 1.0)).max(initial=0.0))

    def cut_ray(self, ray: Floats) -> bool:
        ray = ray[: self.A.columns]
        slope, noise = self.A @ ray, RAY_NOISE * (abs(self.A) @ np.abs(ray))
        return bool(
            (slope > noise)[self.upper < np.inf].any() or (slope < -noise)[self.lower > -np.inf].any()
        )

    def added_to(self, problem: Problem) -> Problem:
        if not self.A.rows:
            return problem
        A = self.A.padded(0, problem.n - self.A.columns)
        return with_more_rows(problem.named(None, None), A, self.lower, self.upper, None)


class Inconclusive(Exception):
    """The function refuses a point again, which a solve has returned although the rows were known."""


class LazyRows:
    def __init__(self, function: LazyFunction, problem: Problem, tolerance: float, infinite: float) -> None:
        """`problem` is the user's own. Bounds from the size `infinite` up are none."""
        self.function = function
        self.problem = problem
        self.tolerance = tolerance
        self.infinite = infinite
        self.known = Rows(SparseMatrix.zeros(0, problem.n), floats(0), floats(0))
        self.last_refused: Floats | None = None

    @property
    def count(self) -> int:
        return len(self.known.lower)

    def since(self, first: int) -> Rows:
        return self.known.chosen(np.arange(self.count) >= first)

    def hold_at(self, x: Floats) -> bool:
        """The known ones."""
        return self.known.violation(x) <= self.tolerance

    def accepts(self, x: Floats) -> bool:
        """Ask the function, and keep the rows that it gives.

        A point that fails them by less than the tolerance is accepted if solving again does not move it.
        """
        x = x[: self.problem.n] + 0.0
        last = self.last_refused
        if last is not None and np.allclose(x, last, rtol=SAME, atol=0.0):
            if not self.hold_at(x):
                raise Inconclusive
            return True
        rows = self.ask(x)
        if rows is None:
            return True
        if not (rows.excess(x) > 0).any():
            raise InputError(
                "the lazy function returned rows that do not cut x off; to accept x, return None"
            )
        self.known = self.known.above(rows)
        if rows.violation(x) <= NEGLIGIBLE:
            return True
        self.last_refused = x
        return False

    def allows_ray(self, x: Floats, ray: Floats, far: Floats) -> bool:
        """Ask about a point far along it from x. Rounding alone may violate a row there, so slopes decide."""
        rows = self.ask(far[: self.problem.n] + 0.0)
        if rows is None:
            return True
        self.known = self.known.above(rows)
        return not rows.cut_ray(ray) and rows.violation(x) <= self.tolerance

    def ask(self, x: Floats) -> Rows | None:
        try:
            answer = self.function(x.copy())
        except Exception as error:
            raise InputError(f"the lazy function raised {type(error).__name__}: {error}") from error
        if answer is None:
            return None
        if not isinstance(answer, tuple | list) or len(answer) != 3:
            kind = f"{len(answer)} items" if isinstance(answer, tuple | list) else type(answer).__name__
            raise InputError(f"the lazy function must return None or (A, lower, upper), not {kind}")
        try:
            return self.checked(*answer)
        except InputError as error:
            raise InputError(f"in the rows that the lazy function returned, {error.cause}") from None

    def checked(self, A: Any, lower: Any, upper: Any) -> Rows:
        given = checked_rows(self.problem, A)
        rows = SparseMatrix.from_entries(given.shape, given.indices, given.entry_columns(), given.data)
        lower = checked_bounds(lower, "lower", rows.rows, -np.inf)
        upper = checked_bounds(upper, "upper", rows.rows, np.inf)
        if (is_empty := (lower > upper) | (lower >= self.infinite) | (upper <= -self.infinite)).any():
            i = int(is_empty.argmax())
            raise InputError(f"no finite value lies between lower[{i}] = {lower[i]:g} and {upper[i]:g}")
        lower[lower <= -self.infinite] = -np.inf
        upper[upper >= self.infinite] = np.inf
        return Rows(rows, lower, upper)
