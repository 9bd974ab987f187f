"""The Python side of a compiled loop: between slices of work it prints, and looks at the clock."""

import math
import time
from collections.abc import Callable

from qpsolve.activeset.events import Listener, Stage
from qpsolve.activeset.log import Log
from qpsolve.activeset.loop import Loop
from qpsolve.activeset.stops import GO_ON, INTERRUPTED, TIME_LIMIT

SLICE = 20_000_000  # units of counted work: a few dozen milliseconds


class Control:
    def __init__(
        self,
        seconds: float = math.inf,
        interrupted: Callable[[], bool] | None = None,
        listener: Listener | None = None,
        detailed: bool = False,
    ) -> None:
        self.deadline = time.perf_counter() + seconds
        self.interrupted, self.listener, self.detailed = interrupted, listener, detailed
        self.monitored = False  # whether there is a monitoring file
        self.warnings: list[str] = []  # what only the solve could find out

    def quiet(self) -> "Control":
        """The same limits, without a log."""
        return Control(self.deadline - time.perf_counter(), self.interrupted)

    @property
    def logging(self) -> bool:
        return self.listener is not None

    def report(self, log: Log) -> None:
        if self.listener is not None and (events := log.drain()):
            self.listener(events)

    def stage(self, iteration: int, message: str) -> None:
        if self.listener is not None:
            self.listener([Stage(iteration, message)])

    def reason_to_stop(self) -> int:
        if self.interrupted is not None and self.interrupted():
            return INTERRUPTED
        return TIME_LIMIT if time.perf_counter() >= self.deadline else GO_ON

    def allows_iteration(self, log: Log) -> bool:
        """For a method whose loop is in Python."""
        return log.iteration < log.iteration_limit and self.reason_to_stop() == GO_ON

    def drive(self, loop: Loop, log: Log) -> int:
        """Run a loop to its end, or to the time limit or an interruption. Return one of `stops`."""
        while (stop := self.reason_to_stop()) == GO_ON:
            stop = loop.run(SLICE)
            self.report(log)
            if stop != GO_ON:
                break
        return stop
