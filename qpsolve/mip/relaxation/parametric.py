"""Parametric steps that take a variable of a solved QP to the bounds which it is about to get.

It moves as the last superbasic variable, and the rest follow so that their reduced gradient stays as it is.
The point stays feasible and the factors stay valid. Whatever distance is left falls to phase 1.
"""

import cython

from qpsolve.model.states import HELD, SUPERBASIC
from qpsolve.sparse.basis.refactorization import NOT_DUE
from qpsolve.sparse.qp.reduced_gradient import ReducedGradient

MOST_STEPS = 50
SMALLEST_PIVOT = 1e-4  # these steps only save time, so they take no risk


class Parametric:
    def __init__(self, method: ReducedGradient) -> None:
        self.method = method
        self.basis = method.basis
        self.superbasics = method.superbasics

    def lead_within(self, j: cython.int, lower: float, upper: float) -> None:
        is_solved: bool = self.method.announced and not self.method.ninf and not self.method.waiting
        if not is_solved or self.superbasics.singular or self.basis.refactorization_reason != NOT_DUE:
            return
        self.basis.store_values()
        x = self.basis.x[j]
        target: float = min(max(x, lower), upper)
        may_stay: bool = x == target and (lower < upper or self.basis.state[j] != SUPERBASIC)
        if may_stay or not self.make_last(j):
            return
        for _ in range(MOST_STEPS):
            distance = target - self.basis.x[j]
            self.superbasics.set_flat_direction()
            for k in range(self.superbasics.count):
                self.superbasics.step[k] *= 1.0 if distance > 0.0 else -1.0
            self.method.length = 1.0
            self.method.find_blocker(abs(distance))
            row = self.method.ratio.row
            if row >= 0 and abs(self.superbasics.on_basics.value[row]) < SMALLEST_PIVOT:
                break
            self.method.take_step()
            if row >= 0:
                self.method.replace_basic()
                self.method.log.iteration += 1
            elif 0 <= self.method.blocker < self.superbasics.count - 1:
                self.method.fix_superbasic()
            else:
                self.basis.x[j] = target
                break
            if self.basis.state[j] != SUPERBASIC:
                return
        self.superbasics.drop_last()

    def make_last(self, j: cython.int) -> bool:
        """False for a basic variable that no superbasic one can replace."""
        row = self.basis.row_of[j]
        if row >= 0:
            if not self.superbasics.count:
                return False
            if abs(self.superbasics.column[self.superbasics.replacement_for(row)]) < SMALLEST_PIVOT:
                return False
            self.method.ratio.row = row
            self.method.ratio.on_bound = False
            self.method.ratio.state = HELD
            self.method.replace_basic()
        for k in range(self.superbasics.count):
            if self.superbasics.variable[k] == j:
                self.superbasics.remove(k)
                break
        if self.method.waiting or self.superbasics.singular:
            return False
        self.superbasics.add(j)
        return True
