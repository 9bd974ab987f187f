"""The monitoring file of the dense routines: long iteration lines, and the state at each iteration."""

from collections.abc import Iterable, Iterator

from qpsolve.linalg.arrays import Floats
from qpsolve.model.states import dense_istate
from qpsolve.report.dense import DenseLayout
from qpsolve.runtime.events import DenseIteration, Event, Rank, Snapshot

LETTERS = "LU  EFA"  # by state, then for an artificial constraint


def constraint(k: float, state: float) -> str:
    return f" {k + 1:5.0f}{LETTERS[int(state)] if k >= 0 else ' '}"


def diagonal_lines(title: str, values: Floats) -> Iterator[str]:
    if len(values):
        yield from ("", f" {title}")
        for first in range(0, len(values), 5):
            yield "".join(f" {value:15.6E}" for value in values[first : first + 5])


class DenseMonitor(DenseLayout):
    rank: int | None = None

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
        routine, curved = self.settings.routine.name, self.problem.kind in ("QP", "LS") and self.rank != 0
        heading = "   Itn  Jdel   Jadd      Step  Ninf  Sinf/Objective   Bnd   Lin   Art    Zr  Norm Gz"
        line = (
            f" {record.iteration:5.0f}{constraint(record.deleted, record.deleted_state)}"
            f"{constraint(record.added, record.added_state)} {record.step:8.1E} {record.ninf:5.0f}"
            f" {self.shown_value(record):15.6E} {record.bounds:5.0f} {record.general:5.0f}"
            f" {record.artificial:5.0f} {record.moving:5.0f} {record.reduced_norm:8.1E}"
        )
        if routine == "e04ncf":
            heading, line = heading + "  Norm Gf", f"{line} {record.free_norm:8.1E}"
        else:
            nonoptimal = f"{record.nonoptimal:.0f}" if record.nonoptimal >= 0 else ""
            heading += "  NOpt    Min Lm"
            line += f" {nonoptimal:>5} {record.deleted_multiplier:9.2E}"
        heading, line = heading + "   Cond T", f"{line} {record.cond_t:8.1E}"
        if curved:
            heading, line = heading + "  Cond Rz", f"{line} {record.cond_r:8.1E}"
        if curved and routine == "e04nff":
            heading += "      Rzz"
            line += f" {record.last_curvature:8.1E}" if record.last_curvature <= 0 else ""
        return self.headed(heading, line, gap=1)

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
        if self.settings.print_level >= 30:
            yield from diagonal_lines("Diagonals of T", snapshot.t_diagonal)
            yield from diagonal_lines("Diagonals of R", snapshot.r_diagonal)
