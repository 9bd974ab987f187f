"""The shape of every compiled method: steps that run without the GIL until there is a reason to stop."""

import math

import cython

from qpsolve.runtime.stops import GO_ON, STALLED

MAX_SLICE_STEPS = 100  # in case they take much longer than their counted work suggests

# Stall detection
BASE_PATIENCE = 10_000  # iterations without progress that degeneracy may explain in any problem
PATIENCE_PER_ITEM = 20  # more of them for each variable and row
MIN_PROGRESS = 1e-13  # a smaller relative fall in the merit is rounding
INFEASIBLE_MERIT = 1e150  # puts every infeasible point above every objective value


class Loop:
    def __init__(self, size: int) -> None:
        """`size` is the number of variables and rows."""
        self.stall_iterations = BASE_PATIENCE + PATIENCE_PER_ITEM * size  # allowed without progress
        self.best_merit = math.inf  # the lowest so far
        self.last_progress = 0  # the iteration that reached it

    def run(self, budget: cython.longlong) -> int:
        """Advance until done, or until about `budget` units of work are used. Pausing changes no result."""
        with cython.nogil:
            stop = self.run_for(budget)
        return stop

    def counted_work(self) -> int:
        """`work`, for callers in Python."""
        return self.work()

    def run_for(self, budget: cython.longlong) -> int:
        enough = self.work() + budget
        for _ in range(MAX_SLICE_STEPS):
            stop = self.advance()
            if stop != GO_ON or self.work() >= enough or self.must_pause():
                return stop
        return GO_ON

    def advance(self) -> int:
        """Take one step, and return one of `stops`."""
        return STALLED

    def work(self) -> int:
        """Arithmetic done so far, counted roughly in entries touched."""
        return 0

    def must_pause(self) -> bool:
        """Whether Python is needed before the next step, as to print a full log."""
        return False

    def is_stalled(self, iteration: cython.longlong, merit: float) -> bool:
        """Whether a quantity that should fall has reached no new low for very many iterations."""
        if merit < self.best_merit - MIN_PROGRESS * abs(merit):
            self.best_merit = merit
            self.last_progress = iteration
        return iteration - self.last_progress > self.stall_iterations

    def is_stalled_in_phase(self, iteration: cython.longlong, value: float, feasible: bool) -> bool:
        """Any feasible point is better than any other, so going to and fro between phases is no progress."""
        return self.is_stalled(iteration, value if feasible else INFEASIBLE_MERIT * (1.0 + value))
