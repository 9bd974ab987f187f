"""The interface of whatever tightens bounds from other bounds. This base class tightens none."""

import cython

from qpsolve.mip.domain.explanation import Explanation
from qpsolve.mip.domain.trail import Trail


class Propagator:
    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.head = 0  # the changes on the trail that it has seen
        self.calls = 0  # these three are counted by the domain
        self.work = 0
        self.successes = 0

    def propagate(self) -> None:
        """Follow the changes from `head` on, by the trail's `imply` and `fail`, and add to its work."""
        self.head = self.trail.top

    def undo(self, top: cython.int) -> None:
        """Just before the trail forgets its changes from `top` on."""
        self.head = min(self.head, top)

    def explain(self, reason: cython.int, position: cython.int, explanation: Explanation) -> None:
        """Add the earlier changes that implied the one at this position; at the top, the infeasibility."""

    def forget_changes(self) -> None:
        """The changes so far have become the global bounds, and the trail is empty."""
        self.head = 0
