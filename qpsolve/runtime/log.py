"""Counts iterations, and buffers their records until the compiled loop returns to Python."""

from typing import Any

import numpy as np

from qpsolve.runtime.events import Event, Stage
from qpsolve.text.numbers import LARGEST_INTEGER

CAPACITY = 512  # records in the buffer
HEADROOM = 8  # more records than one iteration writes


class Log:
    """A backend's subclass has the fields of its record, and copies them to a row of `records`."""

    def __init__(self, record_type: Any, enabled: bool, detailed: bool) -> None:
        self.record_type = record_type  # the named tuple that a row of `records` becomes
        self.enabled = enabled  # if not, iterations are only counted
        self.detailed = enabled and detailed  # whether the high print levels' events are wanted too
        self.iteration = 0
        self.iteration_limit = LARGEST_INTEGER
        self.records = np.empty((CAPACITY if enabled else 0, len(record_type._fields)))
        self.count = 0  # rows of `records` in use
        self.events: list[Event] = []  # not yet drained, and older than those rows

    def is_full(self) -> bool:
        return self.count > CAPACITY - HEADROOM

    def announce(self, event: Event) -> None:
        if self.enabled:
            self.events = [*self.drain(), event]

    def stage(self, message: str) -> None:
        if self.enabled:
            self.announce(Stage(self.iteration, message))

    def drain(self) -> list[Event]:
        """Everything since the last call, in order."""
        events, self.events = self.events, []
        if self.count:
            events.extend(map(self.record_type._make, np.asarray(self.records)[: self.count].tolist()))
            self.count = 0
        return events
