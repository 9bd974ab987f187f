"""The shape of every compiled method: steps that run without the GIL until there is a reason to stop."""

import math

import cython

from qpsolve.runtime.stops import GO_ON, STALLED

MOST_STEPS = 100  # in a slice, in case they take much longer than their counted work suggests


class Loop:
    def __init__(self, size: int) -> None:
        self.patience = 10_000 + 20 * size
        self.best_merit, self.last_progress = math.inf, 0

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
        for _ in range(MOST_STEPS):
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
        return False

    def is_stalled(self, iteration: cython.longlong, merit: float) -> bool:
        """Whether a quantity that should fall has reached no new low for very many iterations."""
        if merit < self.best_merit - 1e-13 * abs(merit):
            self.best_merit, self.last_progress = merit, iteration
        return iteration - self.last_progress > self.patience

    def is_stalled_in_phase(self, iteration: cython.longlong, value: float, feasible: bool) -> bool:
        """Any feasible point is better than any other, so going to and fro between phases is no progress."""
        return self.is_stalled(iteration, value if feasible else 1e150 * (1.0 + value))
