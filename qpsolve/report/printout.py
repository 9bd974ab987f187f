"""Writes the printout and the monitoring file as a solve runs, each as far as the Print Level says."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TextIO

from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.options.routines import Routine
from qpsolve.options.settings import Settings
from qpsolve.options.statements import Statement
from qpsolve.report.layout import DETAILS_LEVEL, LOG_AND_TABLES_LEVEL, LOG_LEVEL, Layout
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
        level = settings.print_level
        if level < LOG_LEVEL and settings.routine.backend == "dense":
            monitor = None
        self.settings = settings
        self.channels: list[Channel] = []
        if level:
            if summary is not None and summary is not monitor:
                self.channels.append(Channel(summary, summary_layout(settings.routine)(problem, settings)))
            if monitor is not None:
                self.channels.append(Channel(monitor, monitor_layout(settings.routine)(problem, settings)))
        self.monitor_only = None if summary is monitor else monitor  # a monitoring file of its own
        self.has_log = level >= LOG_LEVEL and bool(self.channels)
        self.has_details = level >= DETAILS_LEVEL and monitor is not None
        self.has_tables = level < LOG_LEVEL or level >= LOG_AND_TABLES_LEVEL

    def begin(self, echo: Sequence[Statement]) -> None:
        routine = self.settings.routine
        for channel in self.channels:
            channel.write([*echo_lines(echo, routine), *title_lines(routine), *channel.layout.opening()])

    @property
    def listens(self) -> bool:
        """Whether any event would be shown."""
        return self.has_log or any(channel.layout.always_shows_rank for channel in self.channels)

    def events(self, events: Sequence[Event]) -> None:
        shown = events if self.has_log else [event for event in events if isinstance(event, Rank)]
        for channel in self.channels:
            channel.write(line for event in shown for line in channel.layout.event(event))

    def end(self, result: Result) -> None:
        for channel in self.channels:
            if channel.layout.counts_first:
                channel.write(count_lines(result))
            # The dense monitoring output has no final solution, unless it stands in for the printout.
            is_dense_monitor = result.backend == "dense" and channel.file is self.monitor_only
            if self.has_tables and not is_dense_monitor:
                channel.write(channel.layout.tables(result))
            closing = outcome_lines(result)
            if not channel.layout.counts_first:
                closing += count_lines(result)
            channel.write(closing)


def summary_layout(routine: Routine) -> type[Layout]:
    """Only what is needed is imported, for a quick start."""
    if routine.backend == "dense":
        from qpsolve.report.dense import LAYOUTS

        return LAYOUTS[routine.layout]
    if routine.layout == "integer":
        from qpsolve.report.integer import IntegerLayout

        return IntegerLayout
    from qpsolve.report.sparse import SparseLayout

    return SparseLayout


def monitor_layout(routine: Routine) -> type[Layout]:
    if routine.backend == "dense":
        from qpsolve.report.dense_monitor import LAYOUTS

        return LAYOUTS[routine.layout]
    from qpsolve.report.integer import IntegerMonitor
    from qpsolve.report.sparse_monitor import SparseMonitor

    return IntegerMonitor if routine.layout == "integer" else SparseMonitor
