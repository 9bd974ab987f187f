"""The best solution so far. A point becomes it only after rounding, a re-solve, and the full check."""

import math
from collections.abc import Callable

import numpy as np

from qpsolve.activeset.certify import is_good_enough
from qpsolve.integer.divisors import objective_step
from qpsolve.linalg.arrays import Floats
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.options.settings import Settings

TIE = 1e-9  # relative; a point must be better by this much


class Incumbent:
    """`target` is the objective to beat: the incumbent's, or a lower cutoff of the user's."""

    def __init__(
        self, problem: Problem, settings: Settings, solve: Callable[[Problem], Solution], cutoff: float
    ) -> None:
        self.problem, self.settings, self.solve = problem, settings, solve
        self.solution: Solution | None = None
        self.value, self.target, self.found = math.inf, cutoff, 0
        self.step = objective_step(problem)
        self.tried: set[int] = set()

    @property
    def cutoff(self) -> float:
        """A node with a higher bound holds nothing better."""
        if math.isinf(self.target):
            return self.target
        tie = TIE * max(abs(self.target), self.step, 1e-3)
        if self.step and self.target == self.value:
            return self.target - max(self.step * (1 - 1e-4) - 10 * tie, tie)
        return self.target - tie

    def consider(self, x: Floats) -> bool:
        problem, integers = self.problem, self.problem.integers
        whole = np.clip(np.rint(x[integers]), problem.lower[integers], problem.upper[integers])
        if (signature := hash(whole.tobytes())) in self.tried:
            return False
        fixed = problem.with_integers_at(whole)
        solution = self.solve(fixed)
        if solution.status in ("optimal", "infeasible"):
            self.tried.add(signature)
        if not is_good_enough(solution, fixed, self.settings, exact=False):
            return False
        value = problem.objective(solution.values[: problem.n])
        if not value < self.target - (0.0 if math.isinf(self.target) else 0.1 * TIE * abs(self.target)):
            return False
        self.solution, self.value, self.target = solution, value, value
        self.found += 1
        return True
