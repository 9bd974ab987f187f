"""Counts iterations, and buffers their records until the compiled loop returns to Python."""

from typing import Any

import numpy as np

from qpsolve.text.numbers import LARGEST_INTEGER

CAPACITY = 512  # records in the buffer
HEADROOM = 8  # more records than one iteration writes


class Log:
    """A backend's subclass has the fields of its record, and copies them to a row of `records`."""

    def __init__(self, record_name: str, enabled: bool, detailed: bool) -> None:
        self.record_type: Any = None  # the named tuple that the columns of `records` become
        if enabled:
            from qpsolve.runtime import events  # which a quiet solve does without

            self.record_type = getattr(events, record_name)
        self.enabled = enabled  # if not, iterations are only counted
        self.detailed = enabled and detailed  # whether the high print levels' events are wanted too
        self.iteration = 0
        self.iteration_limit = LARGEST_INTEGER
        self.records = np.empty((CAPACITY if enabled else 0, len(self.record_type._fields) if enabled else 1))
        self.count = 0  # rows of `records` in use
        self.events: list[Any] = []  # not yet drained, and older than those rows

    def is_full(self) -> bool:
        return self.count > CAPACITY - HEADROOM

    def announce(self, event: Any) -> None:
        if self.enabled:
            self.events = [*self.drain(), event]

    def stage(self, message: str) -> None:
        if self.enabled:
            from qpsolve.runtime.events import Stage

            self.announce(Stage(self.iteration, message))

    def drain(self) -> list[Any]:
        """Everything since the last call, in order."""
        events, self.events = self.events, []
        if self.count:
            events.append(self.record_type._make(np.asarray(self.records)[: self.count].T.copy()))
            self.count = 0
        return events
