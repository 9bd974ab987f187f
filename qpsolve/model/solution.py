"""What a backend hands back, before it is checked and named."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.model.optimality import STRICT, Leniency, Residuals, residuals
from qpsolve.model.problem import Problem
from qpsolve.model.states import BASIC

if TYPE_CHECKING:
    from qpsolve.model.factor import FactorRecipe

SOLVED = ("optimal", "feasible", "local_optimum", "dead_point")
NO_METHOD = "none"  # for an outcome that was settled, or stopped, before any method had a point
DENSE_DUAL = "dense dual"  # whose answers are also made without a `Solution`


class Tally(NamedTuple):
    """Of a branch and bound."""

    nodes: int
    bound: float
    has_point: bool = False
    points: tuple[Floats, ...] = ()  # for Keep Solutions, the best first


Question = tuple[Problem, Leniency, bytes, bytes]  # what residuals are asked for: the last two are x and λ


@dataclass(repr=False, eq=False)
class Solution:
    """Arrays run over the variables and then the rows, for the problem as a minimization."""

    status: str
    values: Floats
    multipliers: Floats
    states: Ints
    iterations: int = 0
    detail: str = ""  # a finer outcome that has its own IFAIL or message, such as "weak"
    message: str = ""
    method: str = NO_METHOD  # the one that gave this answer, such as "dual simplex"
    scales: Floats | None = None  # the backend worked on values / scales
    objective_scale: float = 1.0
    lacks_basis: bool = False  # of a sparse QP: every item off its bounds is called basic
    in_phase_one: bool = False  # the multipliers are those of the sum of infeasibilities
    farkas: Floats | None = None
    ray: Floats | None = None
    factor: "FactorRecipe | None" = None
    tally: Tally | None = None
    awaits_lazy_rows: bool = False  # there is a lazy function, and it has not accepted this point
    final_residuals: Residuals | None = None  # once it has passed the final check, and will not change again
    last_check: tuple[Question, Residuals] | None = None

    def residuals(self, problem: Problem, leniency: Leniency = STRICT) -> Residuals:
        """Several layers ask, so the answer is kept for as long as the question is the same."""
        if self.final_residuals is not None:
            return self.final_residuals
        x = self.values[: problem.n]
        question = problem, leniency, x.tobytes(), self.multipliers.tobytes()
        if self.last_check is None or self.last_check[0] != question:
            self.last_check = question, residuals(problem, x, self.multipliers, leniency)
        return self.last_check[1]


def without_later_rows(solution: Solution, problem: Problem) -> Solution:
    """From a solution of this problem with more rows after its own."""
    own = slice(problem.n + problem.m)
    return replace(
        solution,
        values=solution.values[own],
        multipliers=solution.multipliers[own],
        states=solution.states[own],
        scales=None if solution.scales is None else solution.scales[own],
    )


def unsolved(problem: Problem, x: Floats, status: str, message: str, detail: str = "") -> Solution:
    """The outcome of a problem that is settled before any iteration: the start, with no working set."""
    values = problem.with_rows(np.clip(x, problem.lower, problem.upper))
    states = np.full(len(values), BASIC, np.int32)
    return Solution(status, values, np.zeros(len(values)), states, detail=detail, message=message)
