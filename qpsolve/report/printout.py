"""Writes the printout and the monitoring file as a solve runs, each as far as the Print Level says."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TextIO

from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.options.settings import Settings
from qpsolve.options.statements import Statement
from qpsolve.report.layout import Layout
from qpsolve.report.outcome import count_lines, echo_lines, outcome_lines, title_lines
from qpsolve.runtime.events import Event, Rank


class Channel(NamedTuple):
    file: TextIO
    layout: Layout

    def write(self, lines: Iterable[str]) -> None:
        write_lines(self.file, lines)


def write_lines(file: TextIO, lines: Iterable[str]) -> None:
    file.writelines(line.rstrip() + "\n" for line in lines)
    file.flush()


class Printout:
    def __init__(
        self, problem: Problem, settings: Settings, summary: TextIO | None, monitor: TextIO | None
    ) -> None:
        """Where both go to one file, the monitoring output takes the place of the summary."""
        self.settings, level = settings, settings.print_level
        self.channels: list[Channel] = []
        if level < 5 and settings.routine.backend == "dense":
            monitor = None
        if level and summary is not None and summary is not monitor:
            self.channels.append(Channel(summary, layout_class(settings, False)(problem, settings)))
        if level and monitor is not None:
            self.channels.append(Channel(monitor, layout_class(settings, True)(problem, settings)))
        self.has_log = level >= 5 and bool(self.channels)
        self.monitor_only = None if summary is monitor else monitor
        self.has_details = level >= 20 and monitor is not None
        self.has_tables = not 5 <= level < 10

    def begin(self, echo: Sequence[Statement]) -> None:
        routine = self.settings.routine
        for channel in self.channels:
            channel.write([*echo_lines(echo, routine), *title_lines(routine), *channel.layout.opening()])

    @property
    def listens(self) -> bool:
        """E04NCF prints its rank even without a log."""
        return self.has_log or (bool(self.channels) and self.settings.routine.name == "e04ncf")

    def events(self, events: Sequence[Event]) -> None:
        shown = events if self.has_log else [event for event in events if isinstance(event, Rank)]
        for channel in self.channels:
            channel.write(line for event in shown for line in channel.layout.event(event))

    def end(self, result: Result) -> None:
        count_first = result.routine == "e04ncf"
        for channel in self.channels:
            channel.write(count_lines(result) if count_first else [])
            # The dense monitoring output has no final solution, unless it stands in for the printout.
            is_dense_monitor = result.backend == "dense" and channel.file is self.monitor_only
            if self.has_tables and not is_dense_monitor:
                channel.write(channel.layout.tables(result))
            channel.write([*outcome_lines(result), *([] if count_first else count_lines(result))])


def layout_class(settings: Settings, monitoring: bool) -> type[Layout]:
    """Imported only when needed, for the sake of start-up."""
    if settings.routine.backend == "dense":
        from qpsolve.report.dense import DenseLayout
        from qpsolve.report.dense_monitor import DenseMonitor

        return DenseMonitor if monitoring else DenseLayout
    from qpsolve.report.integer import IntegerLayout, IntegerMonitor
    from qpsolve.report.sparse import SparseLayout
    from qpsolve.report.sparse_monitor import SparseMonitor

    if settings.routine.name == "h02cef":
        return IntegerMonitor if monitoring else IntegerLayout
    return SparseMonitor if monitoring else SparseLayout
