"""The Python side of a compiled loop: between slices of work it prints, and looks at the clock."""

from typing import TYPE_CHECKING

from qpsolve.linalg.clock import running_clock
from qpsolve.runtime.log import Log
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import GO_ON, INTERRUPTED, OUTCOMES, SINGULAR, STALLED, TIME_LIMIT

if TYPE_CHECKING:
    from qpsolve.runtime.events import Listener

SLICE = 20_000_000  # units of counted work: a few dozen milliseconds
WORK_PER_SECOND = 100_000_000  # that even a slow machine does


def slice_within(seconds: float) -> int:
    """One that does not overrun a time limit."""
    return SLICE if seconds * WORK_PER_SECOND >= SLICE else int(seconds * WORK_PER_SECOND)


class Control:
    def __init__(self) -> None:
        self.clock = running_clock()
        self.listener: Listener | None = None  # gets the log's events
        self.detailed = False  # whether it wants those of the high print levels
        self.monitored = False  # whether there is a monitoring file
        self.warnings: list[str] = []  # what only the solve could find out
        self.threads = 1  # that the solve may keep busy

    def quiet(self) -> "Control":
        """The same limits, without a log."""
        control = Control()
        control.threads = self.threads
        return control

    @property
    def logging(self) -> bool:
        return self.listener is not None

    def report(self, log: Log) -> None:
        if self.listener is not None and (events := log.drain()):
            self.listener(events)

    def stage(self, iteration: int, message: str) -> None:
        if self.listener is not None:
            from qpsolve.runtime.events import Stage

            self.listener([Stage(iteration, message)])

    def reason_to_stop(self) -> int:
        if not self.clock.must_stop():
            return GO_ON
        return INTERRUPTED if self.clock.was_interrupted else TIME_LIMIT

    @property
    def stopped_status(self) -> str:
        """After `Stopped` was raised."""
        return OUTCOMES[self.reason_to_stop()][0]

    def allows_iteration(self, log: Log) -> bool:
        """For a method whose loop is in Python."""
        return log.iteration < log.iteration_limit and self.reason_to_stop() == GO_ON

    def next_slice(self) -> int:
        """The work that a loop may do before it comes back."""
        return slice_within(self.clock.limit)

    def drive(self, loop: Loop, log: Log) -> int:
        """Run a loop to its end, or to the time limit or an interruption. Return one of `stops`."""
        while (stop := self.reason_to_stop()) == GO_ON:
            budget = self.next_slice()
            before = loop.counted_work()
            stop = loop.run(budget)
            self.clock.work += loop.counted_work() - before
            self.report(log)
            if stop in (SINGULAR, STALLED):  # which a factorization that was cut short can cause
                reason = self.reason_to_stop()
                return stop if reason == GO_ON else reason
            if stop != GO_ON:
                break
        return stop
