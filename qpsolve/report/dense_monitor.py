"""The monitoring file of the dense routines: long iteration lines, and the state at each iteration."""

from collections.abc import Iterable, Iterator

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.model.states import dense_istate
from qpsolve.report.dense import DenseLayout, LeastSquaresLayout, LinearLayout, QuadraticLayout
from qpsolve.report.layout import DIAGONALS_LEVEL, Layout
from qpsolve.runtime.events import DenseIterations, Event, Rank, Snapshot
from qpsolve.text.columns import Column, Either, Exponential, Labels, Line, Whole

LETTERS = dict(enumerate("LU  EFA"))  # by state, then for an artificial constraint
DIAGONALS_PER_LINE = 5


Columns = dict[str, Column]  # of the log, by heading


def constraints(indices: Floats, states: Floats) -> Column:
    """The number of each and the letter of its state, or 0 for none."""
    return Line(Whole(indices + 1, 6), Either(indices >= 0, Labels(states, LETTERS), " "))


def diagonal_lines(title: str, values: Floats) -> Iterator[str]:
    if len(values):
        yield from ("", f" {title}")
        for first in range(0, len(values), DIAGONALS_PER_LINE):
            yield "".join(f" {value:15.6E}" for value in values[first : first + DIAGONALS_PER_LINE])


class DenseMonitor(DenseLayout):
    rank: int | None = None  # of the objective's matrix, once it has been reported

    def event(self, event: Event) -> Iterable[str]:
        if isinstance(event, Rank):
            self.rank = event.rank
        if isinstance(event, DenseIterations):
            return self.long_lines(event)
        if isinstance(event, Snapshot):
            self.heading_due = True
            return self.snapshot_lines(event)
        return super().event(event)

    def long_lines(self, records: DenseIterations) -> list[str]:
        columns: Columns = {
            "   Itn": Whole(records.iteration, 6),
            "  Jdel ": constraints(records.deleted, records.deleted_state),
            "  Jadd ": constraints(records.added, records.added_state),
            "     Step": Exponential(records.step, 9, 1),
            "  Ninf": Whole(records.ninf, 6),
            "  Sinf/Objective": Exponential(self.shown_values(records), 16, 6),
            "   Bnd": Whole(records.bounds, 6),
            "   Lin": Whole(records.general, 6),
            "   Art": Whole(records.artificial, 6),
            "    Zr": Whole(records.moving, 6),
            "  Norm Gz": Exponential(records.reduced_norm, 9, 1),
            **self.optimality_columns(records),
            "   Cond T": Exponential(records.cond_t, 9, 1),
        }
        if self.problem.kind in ("QP", "LS") and self.rank != 0:
            columns |= self.hessian_columns(records)
        return self.headed("".join(columns), Line(*columns.values()).blocks(len(records.iteration)), gap=1)

    def optimality_columns(self, records: DenseIterations) -> Columns:
        return {
            "  NOpt": Either(records.nonoptimal >= 0, Whole(records.nonoptimal, 6), " " * 6),
            "    Min Lm": Exponential(records.deleted_multiplier, 10, 2),
        }

    def hessian_columns(self, records: DenseIterations) -> Columns:
        return {"  Cond Rz": Exponential(records.cond_r, 9, 1)}

    def snapshot_lines(self, snapshot: Snapshot) -> Iterator[str]:
        n = self.problem.n
        istate = dense_istate(snapshot.states, snapshot.sides < 0, snapshot.sides > 0)
        multipliers = snapshot.multipliers * (self.sign if snapshot.is_objective else 1.0) + 0.0
        for title, first, last in ("Varbl", 0, n), ("L Con", n, len(istate)):
            if first < last:
                yield from ("", f" {title}   ISTATE           Value       Lagr Mult")
                yield from Line(
                    f" {title[0]}",
                    Whole(np.arange(1, last - first + 1), 4),
                    Whole(istate[first:last], 9),
                    Exponential(snapshot.values[first:last], 16, 6),
                    Exponential(multipliers[first:last], 16, 6),
                ).blocks(last - first)
        if self.settings.print_level >= DIAGONALS_LEVEL:
            yield from diagonal_lines("Diagonals of T", snapshot.t_diagonal)
            yield from diagonal_lines("Diagonals of R", snapshot.r_diagonal)


class LinearMonitor(DenseMonitor, LinearLayout):
    """E04MFF's."""


class QuadraticMonitor(DenseMonitor, QuadraticLayout):
    """E04NFF's, which shows the last curvature unless the reduced Hessian is positive definite."""

    def hessian_columns(self, records: DenseIterations) -> Columns:
        curvature = Either(records.last_curvature <= 0, Exponential(records.last_curvature, 9, 1), "")
        return super().hessian_columns(records) | {"      Rzz": curvature}


class LeastSquaresMonitor(DenseMonitor, LeastSquaresLayout):
    """E04NCF's, which shows the norm of the free variables' gradient in place of the multipliers."""

    def optimality_columns(self, records: DenseIterations) -> Columns:
        return {"  Norm Gf": Exponential(records.free_norm, 9, 1)}


LAYOUTS: dict[str, type[Layout]] = {
    "linear": LinearMonitor,
    "quadratic": QuadraticMonitor,
    "least squares": LeastSquaresMonitor,
}
