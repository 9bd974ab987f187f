"""The monitoring file of the dense routines: long iteration lines, and the state at each iteration."""

from collections.abc import Iterable, Iterator

from qpsolve.linalg.arrays import Floats
from qpsolve.model.states import dense_istate
from qpsolve.report.dense import DenseLayout, LeastSquaresLayout, LinearLayout, QuadraticLayout
from qpsolve.report.layout import DIAGONALS_LEVEL
from qpsolve.runtime.events import DenseIteration, Event, Rank, Snapshot

LETTERS = "LU  EFA"  # by state, then for an artificial constraint
DIAGONALS_PER_LINE = 5


Columns = dict[str, str]  # the cell of a log line under each heading


def constraint(k: float, state: float) -> str:
    """Its number and the letter of its state, or 0 for none."""
    return f" {k + 1:5.0f}{LETTERS[int(state)] if k >= 0 else ' '}"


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
        if isinstance(event, DenseIteration):
            return self.long_line(event)
        if isinstance(event, Snapshot):
            self.heading_due = True
            return self.snapshot_lines(event)
        return super().event(event)

    def long_line(self, record: DenseIteration) -> list[str]:
        heading = "   Itn  Jdel   Jadd      Step  Ninf  Sinf/Objective   Bnd   Lin   Art    Zr  Norm Gz"
        line = (
            f" {record.iteration:5.0f}{constraint(record.deleted, record.deleted_state)}"
            f"{constraint(record.added, record.added_state)} {record.step:8.1E} {record.ninf:5.0f}"
            f" {self.shown_value(record):15.6E} {record.bounds:5.0f} {record.general:5.0f}"
            f" {record.artificial:5.0f} {record.moving:5.0f} {record.reduced_norm:8.1E}"
        )
        columns = self.optimality_columns(record)
        columns["   Cond T"] = f" {record.cond_t:8.1E}"
        if self.problem.kind in ("QP", "LS") and self.rank != 0:
            columns |= self.hessian_columns(record)
        return self.headed(heading + "".join(columns), line + "".join(columns.values()), gap=1)

    def optimality_columns(self, record: DenseIteration) -> Columns:
        nonoptimal = f"{record.nonoptimal:.0f}" if record.nonoptimal >= 0 else ""
        return {"  NOpt": f" {nonoptimal:>5}", "    Min Lm": f" {record.deleted_multiplier:9.2E}"}

    def hessian_columns(self, record: DenseIteration) -> Columns:
        return {"  Cond Rz": f" {record.cond_r:8.1E}"}

    def snapshot_lines(self, snapshot: Snapshot) -> Iterator[str]:
        n = self.problem.n
        istate = dense_istate(snapshot.states, snapshot.sides < 0, snapshot.sides > 0)
        multipliers = snapshot.multipliers * (self.sign if snapshot.is_objective else 1.0) + 0.0
        for title, first, last in ("Varbl", 0, n), ("L Con", n, len(istate)):
            if first < last:
                yield from ("", f" {title}   ISTATE           Value       Lagr Mult")
            for k in range(first, last):
                numbers = f"{istate[k]:8d} {snapshot.values[k]:15.6E} {multipliers[k]:15.6E}"
                yield f" {title[0]} {k - first + 1:3d} {numbers}"
        if self.settings.print_level >= DIAGONALS_LEVEL:
            yield from diagonal_lines("Diagonals of T", snapshot.t_diagonal)
            yield from diagonal_lines("Diagonals of R", snapshot.r_diagonal)


class LinearMonitor(DenseMonitor, LinearLayout):
    """E04MFF's."""


class QuadraticMonitor(DenseMonitor, QuadraticLayout):
    """E04NFF's, which shows the last curvature unless the reduced Hessian is positive definite."""

    def hessian_columns(self, record: DenseIteration) -> Columns:
        curvature = f" {record.last_curvature:8.1E}" if record.last_curvature <= 0 else ""
        return super().hessian_columns(record) | {"      Rzz": curvature}


class LeastSquaresMonitor(DenseMonitor, LeastSquaresLayout):
    """E04NCF's, which shows the norm of the free variables' gradient in place of the multipliers."""

    def optimality_columns(self, record: DenseIteration) -> Columns:
        return {"  Norm Gf": f" {record.free_norm:8.1E}"}
