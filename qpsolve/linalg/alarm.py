"""Lets a loop that runs without the GIL look at the clock now and then."""

import cython

from qpsolve.linalg.clock import running_clock

INTERVAL = 10_000_000  # units of work between looks: ten to a hundred milliseconds


class Alarm:
    """A task shorter than the interval is never stopped. The work told to it decides nothing else."""

    def __init__(self) -> None:
        self.clock = running_clock()
        self.reset()

    def reset(self) -> None:
        self.work_since_look = 0
        self.has_rung = False

    def rings(self, work: cython.longlong) -> bool:
        """After this much more work: whether to stop."""
        self.work_since_look += work
        if self.work_since_look >= INTERVAL and not self.has_rung:
            self.work_since_look = 0
            self.look()
        return self.has_rung

    def look(self) -> None:
        try:
            self.has_rung = self.clock.must_stop()
        except BaseException as error:  # KeyboardInterrupt, or whatever the user's function raised
            self.clock.deferred = error
            self.has_rung = True
