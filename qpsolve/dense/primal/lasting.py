"""The dense primal method for a problem that is solved again and again, on one working set."""

import numpy as np

from qpsolve.dense.curvature import Curvature
from qpsolve.dense.log import DenseLog
from qpsolve.dense.primal.driver import PrimalDriver
from qpsolve.linalg.dense.selection import kernels_for
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import certified
from qpsolve.runtime.control import Control


class LastingPrimal:
    def __init__(self, problem: Problem, settings: Settings, guess: Guess) -> None:
        # The method reads these copies, which each solve overwrites.
        self.live = problem.replaced(
            c=np.array(problem.c),
            all_lower=np.array(problem.all_lower),
            all_upper=np.array(problem.all_upper),
        )
        self.settings = settings
        self.log = DenseLog(False, False)
        curvature = Curvature(self.live, kernels_for(problem.n))
        self.driver = PrimalDriver(curvature, settings, self.log, Control())
        self.driver.start_from(guess.x, guess.states)

    def follow(self, guess: Guess) -> bool:
        self.driver.start_from(guess.x, guess.states)
        self.driver.primal.working_set_is_new()
        return True

    def solve(self, problem: Problem, control: Control, iteration_limit: int) -> Solution:
        settings = self.settings
        if iteration_limit != settings.iteration_limit:
            settings = settings.only_tolerances(settings.routine, iteration_limit)
        self.driver.settings = settings
        self.live.c[:] = problem.c
        self.live.all_lower[:], self.live.all_upper[:] = problem.all_lower, problem.all_upper
        self.driver.resume(problem, control)
        return certified(self.driver.attempt, problem, settings, self.log)
