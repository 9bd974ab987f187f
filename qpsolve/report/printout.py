"""Writes the printout and the monitoring file as a solve runs, each as far as the Print Level says."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TextIO

from qpsolve.activeset.events import Event
from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.options.settings import Settings
from qpsolve.options.statements import Statement
from qpsolve.report.layout import Layout
from qpsolve.report.outcome import count_lines, echo_lines, outcome_lines, title_lines
from qpsolve.report.sparse import SparseLayout


class Channel(NamedTuple):
    file: TextIO
    layout: Layout

    def write(self, lines: Iterable[str]) -> None:
        self.file.writelines(line.rstrip() + "\n" for line in lines)
        self.file.flush()


class Printout:
    def __init__(
        self, problem: Problem, settings: Settings, summary: TextIO | None, monitor: TextIO | None
    ) -> None:
        """Where both go to one file, the monitoring output takes the place of the summary."""
        self.settings, level = settings, settings.print_level
        self.channels: list[Channel] = []
        if level and summary is not None and summary is not monitor:
            self.channels.append(Channel(summary, SparseLayout(problem, settings)))
        if level and monitor is not None:
            from qpsolve.report.sparse_monitor import SparseMonitor

            self.channels.append(Channel(monitor, SparseMonitor(problem, settings)))
        self.has_log = level >= 5 and bool(self.channels)
        self.has_details = level >= 20 and monitor is not None
        self.has_tables = not 5 <= level < 10

    def begin(self, echo: Sequence[Statement]) -> None:
        routine = self.settings.routine
        for channel in self.channels:
            channel.write([*echo_lines(echo, routine), *title_lines(routine), *channel.layout.opening()])

    def events(self, events: Sequence[Event]) -> None:
        for channel in self.channels:
            channel.write(line for event in events for line in channel.layout.event(event))

    def end(self, result: Result) -> None:
        for channel in self.channels:
            if self.has_tables:
                channel.write(channel.layout.tables(result))
            channel.write([*outcome_lines(result), *count_lines(result)])
