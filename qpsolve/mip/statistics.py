"""What each part of a search has done, for the monitoring file and for sharing out work."""

from dataclasses import dataclass

from qpsolve.runtime.events import SearchStatistics


@dataclass
class Effort:
    calls: int = 0
    work: int = 0
    successes: int = 0  # what counts as one is the part's own affair; docs/printout.md lists them

    def add(self, calls: int, work: float, successes: int) -> None:
        self.calls += calls
        self.work += int(work)
        self.successes += successes


class Statistics(dict[str, Effort]):
    """By the name of the part, in the order of first use."""

    def __missing__(self, part: str) -> Effort:
        self[part] = Effort()
        return self[part]

    def include(self, other: dict[str, Effort]) -> None:
        for part, effort in other.items():
            self[part].add(effort.calls, effort.work, effort.successes)

    def as_event(self) -> SearchStatistics:
        return SearchStatistics([(part, e.calls, e.work, e.successes) for part, e in self.items() if e.calls])
