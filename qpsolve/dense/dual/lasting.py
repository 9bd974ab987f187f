"""The dense dual method for a problem that is solved again and again."""

from qpsolve.dense.dual.driver import DualDriver
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import is_good_enough
from qpsolve.runtime.control import Control


class LastingDual:
    def __init__(self, driver: DualDriver, settings: Settings) -> None:
        """The costs and bounds of the driver's problem must follow every update."""
        self.driver = driver
        self.settings = settings

    def follow(self, guess: Guess) -> bool:
        """Its own working set is as good a start as any."""
        return True

    def solve(self, problem: Problem, control: Control, iteration_limit: int) -> Solution | None:
        """None for anything doubtful. That includes infeasibility, which the primal method proves."""
        log = self.driver.log
        log.iteration_limit = iteration_limit
        if not self.driver.has_begun:
            log.iteration = 0
        self.driver.has_begun = False
        solution = self.driver.solve(problem, control)
        if solution.status in ("time_limit", "interrupted", "iteration_limit"):
            return solution
        if is_good_enough(solution, problem, self.settings):
            return solution
        self.driver.clear_working_set()  # its factor may be the cause
        return None
