"""What the tree needs from the solver of its nodes. All values are in the units of the problem."""

from math import inf
from typing import Any

import cython

from qpsolve.linalg.arrays import Floats, floats
from qpsolve.runtime.control import SLICE, Control
from qpsolve.runtime.log import Log
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import GO_ON, SINGULAR, STALLED


class Relaxation:
    """After OPTIMAL, `x` is set. Nothing that it says is proven; see `subproblem`.

    If it `stops_early`, `objective` is a bound on the optimum even after ITERATION_LIMIT.
    """

    def __init__(self, n: int, log: Log, control: Control) -> None:
        self.log, self.control = log, control
        self.x, self.objective, self.stops_early = floats(n), 0.0, False

    def set_bounds(self, j: cython.int, lower: float, upper: float) -> int:
        raise NotImplementedError

    def solve(self, cutoff: float, iterations: cython.longlong) -> int:
        """From where the last solve ended, in at most so many iterations. Return one of `stops`."""
        raise NotImplementedError

    def solve_strictly(self, iterations: cython.longlong) -> int:
        """Go on without a cutoff, on fresh factors and with tighter tolerances where it can."""
        return self.solve(inf, iterations)

    def copy_multipliers(self, stop: cython.int, y: Floats) -> int:
        """Those of the rows, or after INFEASIBLE those of the proof. `x` becomes the present point."""
        raise NotImplementedError

    def work(self) -> int:
        return 0

    def saved(self) -> Any:
        """What `load` needs to come back to the present basis, if that is worth keeping."""
        return None

    def load(self, saved: Any) -> int:
        return 0

    def drive(self, method: Loop) -> int:
        """As `Control.drive`, but a short solve costs no call into Python."""
        stop: cython.int
        while True:
            with cython.nogil:
                stop = method.run_for(SLICE)
            if self.log.enabled:
                self.control.report(self.log)
            if stop == GO_ON or stop == SINGULAR or stop == STALLED:
                stop = self.control.reason_to_stop() or stop
            if stop != GO_ON:
                return stop
