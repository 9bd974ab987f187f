"""The printout of E04MFF, E04NFF and E04NCF."""

from collections.abc import Iterable, Iterator

import numpy as np

from qpsolve.model.result import Result
from qpsolve.model.states import off_bounds
from qpsolve.options.settings import EPS
from qpsolve.report import fields
from qpsolve.report.fields import Parameter
from qpsolve.report.items import Items, listed_items
from qpsolve.report.layout import Group, Layout
from qpsolve.runtime.events import DenseIterations, Event, Rank, Stage
from qpsolve.text.columns import Either, Exponential, General, Line, Names, Whole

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
        if isinstance(event, DenseIterations):
            width = self.iteration_width
            line = Line(
                Whole(event.iteration, width + 1),
                Exponential(event.step, 9, 1),
                Whole(event.ninf, 5),
                Exponential(self.shown_values(event), 15, 6),
                Exponential(event.reduced_norm, 9, 1),
            )
            heading = f" {'Itn':>{width}}     Step Ninf Sinf/Objective  Norm Gz"
            return self.headed(heading, line.blocks(len(event.iteration)))
        if isinstance(event, Rank):
            return ["", f" Rank of the objective function data matrix = {event.rank:5d}"]
        return self.stage_lines(event, width=5) if isinstance(event, Stage) else []

    def tables(self, result: Result) -> Iterator[str]:
        named = self.settings.policy.prints_names
        width = max(3, len(str(max(result.problem.n, result.problem.m))))
        for title, items in zip(("Varbl", "L Con"), listed_items(result), strict=True):
            if count := len(items.names):
                heading = f" {title:<{width + 2}} {TABLE_HEADING}"
                yield from ("", "", f"{heading}       Name" if named else heading, "")
                yield from Line(
                    f" {title[0]}",
                    Whole(np.arange(1.0, count + 1), width + 1),
                    " ",
                    fields.key_and_state(items, "dense"),
                    " ",
                    table_numbers(items),
                    Line("  ", Names(items.names)) if named else "",
                ).blocks(count)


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


LAYOUTS: dict[str, type[Layout]] = {
    "linear": LinearLayout,
    "quadratic": QuadraticLayout,
    "least squares": LeastSquaresLayout,
}


def table_numbers(items: Items) -> Line:
    has_no_bounds = off_bounds(items.states) & np.isinf(items.slacks)
    return Line(
        General(items.values, width=14, digits=6),
        fields.bound(items.lower, width=14, digits=6),
        fields.bound(items.upper, width=14, digits=6),
        Either(has_no_bounds, " " * 12, fields.number_or_point(items.multipliers, width=12, digits=4)),
        fields.slack(items.slacks),
    )
