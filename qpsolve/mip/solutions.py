"""Keep Solutions: the best feasible points that the search came across, one for each choice of the integers.

Nothing is solved for them and no work is counted, so that the search goes as it would without.
"""

import math

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.model.optimality import primal_residual
from qpsolve.model.problem import Problem
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import accepted_residuals, leniency_of


class SolutionPool:
    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem = problem
        self.settings = settings
        self.size = settings.keep_solutions
        self.points: dict[bytes, tuple[float, Floats]] = {}  # by the integers, each with its objective
        self.worst = math.inf  # the objective to beat

    def key(self, x: Floats) -> bytes:
        return (np.rint(x[self.problem.integers]) + 0.0).tobytes()

    def check_and_add(self, x: Floats) -> None:
        """A point that is about whole, and may not be feasible."""
        problem = self.problem
        x = np.clip(x, problem.lower, problem.upper)
        x[problem.integers] = np.rint(x[problem.integers])
        if problem.switches is not None:
            problem = problem.with_integers_at(x[problem.integers])
            if (problem.lower > problem.upper).any():
                return
            x = np.clip(x, problem.lower, problem.upper)
        if problem.accurate_objective(x) < self.worst:
            if (
                primal_residual(problem, x, leniency_of(self.settings))
                <= accepted_residuals(self.settings)[0]
            ):
                self.add(x)

    def add(self, x: Floats) -> None:
        key, value = self.key(x), self.problem.accurate_objective(x)
        if value >= self.worst or (key in self.points and value >= self.points[key][0]):
            return
        self.points[key] = value, x + 0.0
        if len(self.points) > self.size:
            del self.points[max(reversed(self.points), key=lambda key: self.points[key][0])]
            self.worst = max(value for value, _ in self.points.values())

    def others_than(self, best: Floats | None) -> list[Floats]:
        """From the best to the worst."""
        skipped = None if best is None else self.key(best)
        others = [point for key, point in self.points.items() if key != skipped]
        return [x for _, x in sorted(others, key=lambda point: point[0])]
