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
    """After OPTIMAL, `x` is set. Nothing that it says is proven; see `node_lp`."""

    def __init__(self, n: int, log: Log, control: Control) -> None:
        self.log = log
        self.control = control
        self.x = floats(n)
        self.objective = 0.0
        self.stops_early = False  # whether `objective` is a bound on the optimum even after ITERATION_LIMIT
        self.basis_bytes = 0  # that `save` writes; none if its basis is not worth keeping

    def set_bounds(self, j: cython.int, lower: float, upper: float) -> None:
        """They apply from the next solve."""

    def solve(self, cutoff: float, iterations: cython.longlong) -> int:
        """From where the last solve ended, in at most so many iterations. Return one of `stops`."""
        return STALLED

    def solve_strictly(self, iterations: cython.longlong) -> int:
        """Go on without a cutoff, on fresh factors and with tighter tolerances where it can."""
        return self.solve(inf, iterations)

    def copy_multipliers(self, stop: cython.int, y: Floats) -> None:
        """Those of the rows, or after INFEASIBLE those of the proof. `x` becomes the present point."""

    def work(self) -> int:
        return 0

    def save(self, packed: Any) -> int:
        """Write the present basis, and return what `load` must be told with it."""
        return 0

    def load(self, packed: Any, epoch: cython.int) -> None:
        """Come back to a basis."""

    def widened(self, records: Any) -> Any:
        """Each row is a basis that was saved before the relaxation grew. Return them as `load` needs them."""
        return records

    def begin_trials(self) -> None:
        """Until `end_trials`, each `take_back` returns to the present state, if that is cheap."""

    def take_back(self) -> None:
        """Bounds may return too. They are set again in any case."""

    def end_trials(self) -> None:
        """After the last `take_back`."""

    def drive(self, method: Loop) -> int:
        """As `Control.drive`, but a short solve costs no call into Python."""
        began = method.work()
        stop: cython.int
        while True:
            stop = method.run_for(SLICE)
            is_long: bool = stop == GO_ON and method.work() - began >= SLICE
            if self.log.enabled or is_long or stop == SINGULAR or stop == STALLED:
                began = method.work()
                with cython.gil:
                    self.control.report(self.log)
                    if stop == GO_ON or stop == SINGULAR or stop == STALLED:
                        stop = self.control.reason_to_stop() or stop
            if stop != GO_ON:
                return stop
