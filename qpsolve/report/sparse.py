"""E04NKF's printout: the Parameters block, the summary log and the final tables."""

from collections.abc import Iterable, Iterator

from qpsolve.model.result import Result
from qpsolve.options.settings import EPS, UNLIMITED
from qpsolve.report import fields
from qpsolve.report.items import Items, items_with_objective
from qpsolve.report.layout import Group, Layout
from qpsolve.runtime.events import Event, SparseIterations, Stage
from qpsolve.text.columns import Exponential, General, Line, Names, Whole

TABLE_HEADING = "State     Value      Lower Bound  Upper Bound   Lagr Mult   Residual"
LABEL_WIDTH = 24  # in the Parameters block
NARROWEST_NAME_COLUMN = 8


def width_of_names(*tables: Items) -> int:
    return max(
        NARROWEST_NAME_COLUMN, *(Names(items.names).longest(fields.WIDEST_NAME_COLUMN) for items in tables)
    )


class SparseLayout(Layout):
    def opening(self) -> Iterator[str]:
        for heading, rows in self.parameter_groups().items():
            yield from ("", f" {heading}")
            yield from (fields.parameter_row(LABEL_WIDTH, *row) for row in rows)

    def parameter_groups(self) -> dict[str, Group]:
        s = self.settings
        return {
            "Frequencies.": [
                [
                    ("Check frequency", s.check_frequency or UNLIMITED),
                    ("Expand frequency", s.expand_frequency or UNLIMITED),
                ],
                [("Factorization frequency", s.factorization_frequency)],
            ],
            "LP Parameters.": [
                [("Scale tolerance", s.scale_tolerance), ("Feasibility tolerance", s.feasibility_tolerance)],
                [("Iteration limit", s.iteration_limit), ("Scale option", s.scale_option)],
                [("Optimality tolerance", s.optimality_tolerance), ("Partial price", s.partial_price)],
                [("Crash tolerance", s.crash_tolerance), ("Pivot tolerance", s.pivot_tolerance)],
                [("Crash option", s.crash_option)],
            ],
            "QP objective.": [
                [
                    ("Objective variables", s.sizes.hessian_columns),
                    ("Hessian columns", s.sizes.hessian_columns),
                ],
                [("Superbasics limit", s.superbasics_limit)],
            ],
            "Miscellaneous.": [
                [("Variables", s.sizes.n), ("Linear constraints", s.sizes.m)],
                [
                    ("LU factor tolerance", s.lu_factor_tolerance),
                    ("LU update tolerance", s.lu_update_tolerance),
                ],
                [
                    ("LU singularity tolerance", s.lu_singularity_tolerance),
                    ("Monitoring file", s.monitoring_file),
                ],
                [("EPS (machine precision)", EPS), ("Print level", s.print_level)],
                [("Infinite bound size", s.infinite_bound), ("Infinite step size", s.infinite_step)],
                [(self.start_label(), ""), ("MAXIMIZE" if s.maximize else "MINIMIZE", "")],
            ],
        }

    def event(self, event: Event) -> Iterable[str]:
        if isinstance(event, SparseIterations):
            line = Line(
                Whole(event.iteration, 6),
                Exponential(event.step, 9, 1),
                Whole(event.ninf, 6),
                Exponential(self.shown_values(event), 16, 6),
                Exponential(event.gradient_norm, 9, 1) if self.problem.kind == "QP" else "",
            )
            return self.headed(self.log_heading(), line.blocks(len(event.iteration)))
        if isinstance(event, Stage) and event.opens_log:
            return self.headed(self.log_heading(), self.stage_lines(event, width=6)[-1:])
        return self.stage_lines(event, width=6) if isinstance(event, Stage) else []

    def log_heading(self) -> str:
        return "   Itn     Step  Ninf  Sinf/Objective" + ("  Norm rg" if self.problem.kind == "QP" else "")

    def tables(self, result: Result) -> Iterator[str]:
        variables, rows = items_with_objective(result)
        width = width_of_names(variables, rows)
        for title, items in ("Variable", variables), ("Constrnt", rows):
            if items.names:
                yield from ("", "", f" {title:<{width}} {TABLE_HEADING}", "")
                yield from table_line(items, width).blocks(len(items.names))


def table_line(items: Items, name_width: int) -> Line:
    return Line(
        " ",
        Names(items.names, name_width),
        fields.key_and_state(items, "sparse"),
        General(items.values, width=14, digits=6),
        fields.bound(items.lower, width=13, digits=5),
        fields.bound(items.upper, width=13, digits=5),
        fields.number_or_point(items.multipliers, width=12, digits=4),
        fields.slack(items.slacks),
    )
