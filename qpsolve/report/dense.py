"""The printout of E04MFF, E04NFF and E04NCF."""

import math
from collections.abc import Iterable, Iterator

from qpsolve.model.result import Result
from qpsolve.options.settings import EPS
from qpsolve.report import fields
from qpsolve.report.fields import Parameter
from qpsolve.report.items import Item, listed_items
from qpsolve.report.layout import Group, Layout
from qpsolve.runtime.events import DenseIteration, Event, Rank, Stage

TABLE_HEADING = "State     Value       Lower Bound   Upper Bound    Lagr Mult   Slack"
LABEL_WIDTH = 23  # in the Parameters block


def yes_or_no(value: bool) -> str:
    return "YES" if value else "NO"


class DenseLayout(Layout):
    """What the three have in common. Each has a Parameters block of its own."""

    iteration_width = 4  # of the log's first column

    def opening(self) -> Iterator[str]:
        for rows in self.parameter_groups():
            yield ""
            yield from (fields.parameter_row(LABEL_WIDTH, *row) for row in rows)

    def parameter_groups(self) -> list[Group]:
        raise NotImplementedError

    def sizes(self, *second_row: Parameter) -> Group:
        s = self.settings
        return [
            [("Linear constraints", s.sizes.m), ("Feasibility tolerance", s.feasibility_tolerance)],
            [("Variables", s.sizes.n), *second_row],
        ]

    def infinities(self) -> Group:
        s = self.settings
        return [
            [("Infinite bound size", s.infinite_bound), (self.start_label(), "")],
            [("Infinite step size", s.infinite_step), ("EPS (machine precision)", EPS)],
        ]

    def frequencies(self) -> Group:
        s = self.settings
        return [
            [("Check frequency", s.check_frequency), ("Expand frequency", s.expand_frequency)],
            [("Minimum sum of infeas", yes_or_no(s.minimum_sum)), ("Crash tolerance", s.crash_tolerance)],
        ]

    def problem_type(self, *beside: Parameter) -> Group:
        rows: Group = [[("Problem type", self.settings.problem_type), *beside]]
        return [*rows, [("MAXIMIZE", "")]] if self.problem.maximize else rows

    def event(self, event: Event) -> Iterable[str]:
        if isinstance(event, DenseIteration):
            width = self.iteration_width
            return self.headed(
                f" {'Itn':>{width}}     Step Ninf Sinf/Objective  Norm Gz",
                f" {event.iteration:{width}.0f} {event.step:8.1E} {event.ninf:4.0f}"
                f" {self.shown_value(event):14.6E} {event.reduced_norm:8.1E}",
            )
        if isinstance(event, Rank):
            return ["", f" Rank of the objective function data matrix = {event.rank:5d}"]
        return self.stage_lines(event, width=5) if isinstance(event, Stage) else []

    def tables(self, result: Result) -> Iterator[str]:
        named = self.settings.policy.prints_names
        width = max(3, len(str(max(result.problem.n, result.problem.m))))
        for title, items in zip(("Varbl", "L Con"), listed_items(result), strict=True):
            if items:
                heading = f" {title:<{width + 2}} {TABLE_HEADING}"
                yield from ("", "", f"{heading}       Name" if named else heading, "")
            for number, item in enumerate(items, 1):
                line = f" {title[0]} {number:{width}d}  {item.key:1} {item.state} {table_numbers(item)}"
                yield f"{line}  {item.name}" if named else line


class LinearLayout(DenseLayout):
    """E04MFF's."""

    def parameter_groups(self) -> list[Group]:
        s = self.settings
        return [
            self.problem_type(),
            self.sizes(("Optimality tolerance", s.optimality_tolerance)),
            self.infinities(),
            self.frequencies(),
            [
                [("Print level", s.print_level), ("Iteration limit", s.iteration_limit)],
                [("Monitoring file", s.monitoring_file)],
            ],
        ]


class QuadraticLayout(DenseLayout):
    """E04NFF's."""

    def parameter_groups(self) -> list[Group]:
        s = self.settings
        return [
            self.problem_type(),
            [
                *self.sizes(("Optimality tolerance", s.optimality_tolerance)),
                [("Hessian rows", s.hessian_rows), ("Rank tolerance", s.rank_tolerance)],
            ],
            self.infinities(),
            self.frequencies(),
            [
                [("Max degrees of freedom", s.degrees_of_freedom), ("Print level", s.print_level)],
                [
                    ("Feasibility phase itns", s.feasibility_phase_limit),
                    ("Monitoring file", s.monitoring_file),
                ],
                [("Optimality  phase itns", s.iteration_limit)],
            ],
        ]


class LeastSquaresLayout(DenseLayout):
    """E04NCF's."""

    counts_first = True
    always_shows_rank = True
    iteration_width = 3

    def parameter_groups(self) -> list[Group]:
        s = self.settings
        problem = self.problem
        matrix = problem.hessian if problem.factor is None else problem.factor
        rows = 0 if matrix is None else matrix.shape[0]
        return [
            self.problem_type(("Hessian", yes_or_no(s.whole_hessian))),
            [
                *self.sizes(("Crash tolerance", s.crash_tolerance)),
                [("Objective matrix rows", rows), ("Rank tolerance", s.rank_tolerance)],
            ],
            self.infinities(),
            [
                [("Print level", s.print_level), ("Feasibility phase itns", s.feasibility_phase_limit)],
                [("Monitoring file", s.monitoring_file), ("Optimality  phase itns", s.iteration_limit)],
            ],
        ]


def table_numbers(item: Item) -> str:
    has_no_bounds = item.state == "FR" and math.isinf(item.slack)
    return (
        fields.number(item.value, width=14, digits=6)
        + fields.bound(item.lower, width=14, digits=6)
        + fields.bound(item.upper, width=14, digits=6)
        + (" " * 12 if has_no_bounds else fields.number_or_point(item.multiplier, width=12, digits=4))
        + fields.slack(item.slack)
    )
