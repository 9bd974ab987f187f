"""The cuts that an LP holds, in spare rows after the problem's own, which they take and leave in place."""

from __future__ import annotations

from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.states import BASIC
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.dual.editor import Editor
from qpsolve.sparse.dual.simplex import DualSimplex


class CutRows:
    """Slot k is row model_rows + k."""

    def __init__(self, dual: DualSimplex, model_rows: int, numbers: Ints) -> None:
        """The first slots are in use, by the cuts with these numbers."""
        self.dual = dual
        self.basis = dual.basis
        self.model_rows = model_rows
        self.slots = self.basis.m - model_rows
        self.first_slack = self.basis.n + model_rows  # the variable of slot 0
        self.editor = Editor(dual, self.slots - len(numbers), 0)
        self.epoch = 0  # rises whenever cuts are added
        self.solves = 0

        # By slot
        self.number = as_ints(np.append(numbers, np.full(self.slots - len(numbers), -1)))  # -1 if it is spare
        self.born = ints(self.slots)  # the epoch of its cut; a basis from before that knows nothing of it
        self.last_active = np.zeros(self.slots, np.int64)  # the solve in which it last was

    def add(self, transposed: SparseMatrix, upper: Floats, numbers: Ints) -> int:
        """Column k is a cut. Return how many of the first of them fitted."""
        self.epoch += 1
        count = 0
        for k in range(transposed.columns):
            if not self.editor.has_room(1, 0, transposed.start[k + 1] - transposed.start[k]):
                break
            slack = self.editor.take_row()
            for e in range(transposed.start[k], transposed.start[k + 1]):
                self.editor.put(slack, transposed.index[e], transposed.value[e])
            self.dual.change_bounds(slack, -inf, upper[k])
            self.number[slack - self.first_slack] = numbers[k]
            self.born[slack - self.first_slack] = self.epoch
            self.last_active[slack - self.first_slack] = self.solves
            count += 1
        self.editor.commit()
        return count

    def drop(self, slots: Mask) -> None:
        """The solution stays optimal if their slacks are basic."""
        slot: cython.int
        for slot in np.flatnonzero(slots & self.in_use()).tolist():
            self.editor.drop(self.first_slack + slot)
            self.number[slot] = -1
        self.editor.commit()

    def note_solve(self) -> None:
        self.solves += 1
        for slot in range(self.slots):
            if self.basis.state[self.first_slack + slot] != BASIC:
                self.last_active[slot] = self.solves

    def in_use(self) -> Mask:
        return np.asarray(self.number) >= 0

    def are_slack(self) -> Mask:
        return self.in_use() & (np.asarray(self.basis.state)[self.first_slack :] == BASIC)

    def idle_solves(self) -> Ints:
        return self.solves - np.asarray(self.last_active)

    def all_rows(self) -> SparseMatrix:
        """A copy of the LP's matrix, in which the spare rows are empty."""
        columns = self.basis.matrix.columns
        starts = columns.indptr[: self.basis.n + 1].copy()
        entries: cython.int = columns.start[self.basis.n]
        return SparseMatrix(
            self.basis.m, starts, columns.indices[:entries].copy(), columns.data[:entries].copy()
        )

    def in_force(self) -> tuple[SparseMatrix, Floats]:
        """The cuts and their upper bounds, by slot."""
        is_cut = np.concatenate((np.zeros(self.model_rows, bool), self.in_use()))
        rows = self.all_rows().submatrix(is_cut, np.ones(self.basis.n, bool))
        return rows, np.asarray(self.basis.upper)[self.basis.n :][is_cut]

    def resized(self, rows: int, entries: int) -> CutRows:
        """The same LP and basis in a new dual method, with room for just so much more."""
        in_use = self.in_use()
        return CutRows(self.rebuilt(in_use, rows, entries), self.model_rows, np.asarray(self.number)[in_use])

    def grown(self, rows: int, entries: int) -> CutRows:
        """Likewise, but every slot keeps its place and its history."""
        dual = self.rebuilt(np.ones(self.slots, bool), rows, entries)
        larger: CutRows = CutRows(dual, self.model_rows, np.asarray(self.number))
        larger.epoch = self.epoch
        larger.solves = self.solves
        for slot in range(self.slots):
            larger.born[slot] = self.born[slot]
            larger.last_active[slot] = self.last_active[slot]
            if self.number[slot] < 0:
                larger.editor.make_spare(self.first_slack + slot)
        return larger

    def rebuilt(self, slots: Mask, rows: int, entries: int) -> DualSimplex:
        """With these slots, and so many spare ones after them."""
        old = self.basis
        self.dual.pricing.store_weights()
        old.store_values()
        kept = np.concatenate((np.ones(self.first_slack, bool), slots))

        A = self.all_rows().submatrix(kept[old.n :], kept[: old.n]).padded(rows, 0)
        lower, upper = padded(old.lower, kept, rows, -inf), padded(old.upper, kept, rows, inf)
        basis: Basis = Basis(
            A, lower, upper, padded(old.cost, kept, rows, 0.0), old.lu.max_updates, old.log, entries
        )
        basis.lu.largest_update_multiplier = old.lu.largest_update_multiplier
        basis.lu.pivots.largest_multiplier = old.lu.pivots.largest_multiplier
        basis.lu.pivots.singularity_tolerance = old.lu.pivots.singularity_tolerance
        basis.load(as_ints(padded(old.state, kept, rows, BASIC)), padded(old.x, kept, rows, 0.0))
        dual: DualSimplex = DualSimplex(basis)
        dual.pivot_tolerance = self.dual.pivot_tolerance
        dual.restart(self.dual.pricing.tolerance, self.dual.costs.tolerance, perturb=False)
        np.asarray(dual.pricing.weight_of)[:] = padded(self.dual.pricing.weight_of, kept, rows, 1.0)
        return dual


def padded(values: object, kept: Mask, spare: int, filling: float) -> Floats:
    return np.append(np.asarray(values)[kept], np.full(spare, filling))
