"""The answer, in the user's own terms."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.linalg.thresholds import EPS
from qpsolve.model.optimality import Residuals
from qpsolve.model.problem import Problem
from qpsolve.model.solution import NO_METHOD, SOLVED
from qpsolve.model.states import ABOVE, BELOW, ISTATE, LABELS, dense_istate

if TYPE_CHECKING:
    from qpsolve.model.factor import Factor, FactorRecipe
    from qpsolve.model.findings import Explanation, Ranging
    from qpsolve.model.lazy import Rows

EXIT_CODES = {
    **dict.fromkeys(SOLVED, 0),
    "infeasible": 3,
    "unbounded": 4,
    **dict.fromkeys(("iteration_limit", "time_limit", "node_limit", "solution_limit", "depth_limit"), 5),
    **dict.fromkeys(("superbasics_limit", "halted", "cutoff"), 5),
    **dict.fromkeys(("nonconvex", "numerical_error"), 6),
    "interrupted": 130,
}
LARGEST_GAP = 1e10  # so that an incumbent of 0 has a finite one


def relative_gap(incumbent: float, bound: float) -> float:
    """|incumbent - bound| / |incumbent|, where a difference of rounding is none."""
    if not (math.isfinite(incumbent) and math.isfinite(bound)):
        return math.inf
    difference = abs(incumbent - bound)
    if difference <= EPS * abs(incumbent):
        return 0.0
    return difference / max(abs(incumbent), abs(bound) / LARGEST_GAP)


class KeptSolution(NamedTuple):
    objective: float
    x: Floats


@dataclass(repr=False, eq=False)
class Result:
    """`values`, `multipliers`, `states` and `keys` list the variables and then the rows.

    A multiplier is the change in the objective per unit of the active bound, when minimizing and when
    maximizing. `ifail` is None for an outcome that the routine does not have, such as a time limit.
    """

    problem: Problem  # as solved: with its sense and infinite bounds settled
    routine: str
    backend: str
    status: str
    detail: str
    message: str
    ifail: int | None
    objective: float
    values: Floats
    multipliers: Floats
    state_codes: Ints
    key_codes: Ints
    ninf: int
    sinf: float
    iterations: int
    check: Callable[[], Residuals]  # of the point; a success has passed it already
    seconds: float = 0.0
    work: int = 0  # counted, and so the same in every run; see docs/performance.md
    warnings: list[str] = field(default_factory=list)
    farkas: Floats | None = None
    ray: Floats | None = None
    recipe: FactorRecipe | None = None
    nodes: int | None = None  # with integers, as is the bound on the optimum
    bound: float | None = None
    explanation: Explanation | None = None  # these two only if asked for
    ranging: Ranging | None = None
    method: str = NO_METHOD  # the one that gave the answer
    feasibility_check: Callable[[], bool] | None = None  # of the point, unless it is known to fail
    kept_solutions: list[KeptSolution] | None = None  # only with Keep Solutions
    lazy_rows: Rows | None = None  # all that a lazy function returned

    def __repr__(self) -> str:
        return f"<Result {self.status}: objective {self.objective:.10g}, {self.iterations} iterations>"

    @property
    def success(self) -> bool:
        return self.status in SOLVED

    @cached_property
    def residuals(self) -> Residuals:
        with np.errstate(all="ignore"):
            return self.check()

    @cached_property
    def is_feasible(self) -> bool:
        """Whether x satisfies all constraints, integrality included, whatever the status."""
        return self.success or (self.feasibility_check is not None and self.feasibility_check())

    @property
    def solutions(self) -> list[KeptSolution]:
        """Those of Keep Solutions, the best first."""
        return self.kept_solutions or []

    @property
    def exit_code(self) -> int:
        return EXIT_CODES[self.status]

    @cached_property
    def x(self) -> Floats:
        return self.values[: self.problem.n]

    @property
    def row_values(self) -> Floats:
        return self.values[len(self.x) :]

    @property
    def variable_multipliers(self) -> Floats:
        return self.multipliers[: len(self.x)]

    @property
    def row_multipliers(self) -> Floats:
        return self.multipliers[len(self.x) :]

    @property
    def gap(self) -> float | None:
        return None if self.bound is None else relative_gap(self.objective, self.bound)

    @property
    def rank(self) -> int | None:
        """E04NCF's estimate of the rank of the data or the Hessian."""
        return None if self.recipe is None else self.recipe.rank

    @cached_property
    def factor(self) -> Factor | None:
        """E04NCF's R and KX, as the option Hessian selects them."""
        return None if self.recipe is None else self.recipe.build(self.problem, self.state_codes)

    @property
    def keys(self) -> list[str]:
        """A (alternative optimum possible), D (degenerate), I (infeasible), N (not precisely optimal)."""
        return [chr(code) if code else "" for code in self.key_codes.tolist()]

    @property
    def states(self) -> list[str]:
        """The labels of the routine's tables."""
        return np.array(LABELS[self.backend], object)[label_codes(self)].tolist()

    @property
    def istate(self) -> Ints:
        """The states as the routine's argument ISTATE numbers them."""
        if self.backend == "sparse":
            return np.array(ISTATE["sparse"])[self.state_codes]
        violated, above = self.key_codes == ord("I"), self.values > self.problem.all_upper
        return dense_istate(self.state_codes, violated & ~above, violated & above)


def label_codes(result: Result) -> Ints:
    """The place in `LABELS` of each of its `states`."""
    if result.backend == "sparse":
        return result.state_codes
    sides = np.where(result.values > result.problem.all_upper, ABOVE, BELOW)
    return np.where(result.key_codes == ord("I"), sides, result.state_codes)
