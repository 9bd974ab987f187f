"""E04NKF's printout: the Parameters block, the summary log and the final tables."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from qpsolve.activeset.events import Event, SparseIteration, Stage
from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.options.settings import EPS, UNLIMITED
from qpsolve.report import fields
from qpsolve.report.fields import Parameter
from qpsolve.report.layout import Layout

INFINITY = float("inf")


class Item(NamedTuple):
    """A line of the final tables."""

    name: str
    key: str
    state: str
    value: float
    lower: float
    upper: float
    multiplier: float
    slack: float


def objective_place(problem: Problem) -> int | None:
    """Where the objective stands among the rows. Without a linear term there is no such row."""
    if not problem.has_linear_term:
        return None
    return problem.m if problem.origin.objective_row is None else problem.origin.objective_row


def listed_items(result: Result) -> tuple[list[Item], list[Item], int]:
    """The variables, the rows with the objective among them, and the width of their names."""
    problem = result.problem
    names, width = fields.name_column(
        [*problem.variable_names, *problem.constraint_names, problem.origin.objective_name], 8
    )
    slacks = fields.slacks(result.values, problem.all_lower, problem.all_upper)
    numbers = result.values, problem.all_lower, problem.all_upper, result.multipliers, slacks
    items = list(map(Item, names, result.keys, result.states, *(column.tolist() for column in numbers)))
    variables, rows = items[: problem.n], items[problem.n :]
    if (place := objective_place(problem)) is not None:
        value = float(problem.c @ result.x)
        multiplier = 0.0 if result.ninf else -1.0
        rows.insert(place, Item(names[-1], "", "BS", value, -INFINITY, INFINITY, multiplier, INFINITY))
    return variables, rows, width


class SparseLayout(Layout):
    def opening(self) -> Iterator[str]:
        for heading, rows in self.parameter_groups().items():
            yield from ("", f" {heading}")
            yield from (fields.parameter_row(24, *row) for row in rows)

    def parameter_groups(self) -> dict[str, list[list[Parameter]]]:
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
                [
                    (self.start_label(), ""),
                    ("MAXIMIZE" if s.maximize else "MINIMIZE", ""),
                ],
            ],
        }

    def event(self, event: Event) -> Iterable[str]:
        if isinstance(event, SparseIteration):
            heading = "   Itn     Step  Ninf  Sinf/Objective"
            line = (
                f" {event.iteration:5.0f} {event.step:8.1E} {event.ninf:5.0f} {self.shown_value(event):15.6E}"
            )
            if self.problem.kind == "QP":
                heading, line = heading + "  Norm rg", f"{line} {event.gradient_norm:8.1E}"
            return self.headed(heading, line)
        return self.stage_lines(event, 6) if isinstance(event, Stage) else []

    def tables(self, result: Result) -> Iterator[str]:
        variables, rows, width = listed_items(result)
        for title, items in ("Variable", variables), ("Constrnt", rows):
            if items:
                heading = (
                    f" {title:<{width}} State     Value      Lower Bound  Upper Bound   Lagr Mult   Residual"
                )
                yield from ("", "", heading, "")
            for item in items:
                yield (
                    f" {item.name:<{width}} {item.key:1} {item.state:>3}{fields.number(item.value, 14, 6)}"
                    f"{fields.bound(item.lower, 13, 5)}{fields.bound(item.upper, 13, 5)}"
                    f"{fields.number_or_point(item.multiplier, 12, 4)}{fields.slack(item.slack)}"
                )
