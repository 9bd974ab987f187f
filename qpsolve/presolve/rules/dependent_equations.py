"""An equation that combines others is dropped, or shows infeasibility if its right-hand side disagrees.

An equation with a column to itself is independent. Setting those aside, again and again, often leaves
nothing; any core that is left goes to Gaussian elimination, with a limit on the work.

Safe with a Hessian. With integers, the entries must cancel without any rounding.

Andersen and Andersen (1995).
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import ints
from qpsolve.linalg.thresholds import HARMLESS
from qpsolve.model.states import BASIC
from qpsolve.presolve.elimination import Elimination
from qpsolve.presolve.postsolve import PostsolveStack, Rule
from qpsolve.presolve.thresholds import CLEAR_VIOLATION, ENTRY_WORK

WORK_PER_ENTRY = 30  # of the core: what its elimination may take before it finds anything
BARRIER_WORK_PER_ENTRY = 300  # the same if the barrier is likely, whose factors gain more than a basis does
MANY_ROWS = 2000  # in the core of an LP, from which the barrier is likely
LONG_ROWS = 30  # their mean length, above which the simplex method cannot gain what copying them costs


class DependentEquations(Rule):
    def __init__(self, stack: PostsolveStack, number: int) -> None:
        Rule.__init__(self, stack, number)
        self.in_core = ints(self.matrix.m)
        # By column
        self.core_count = ints(self.n)  # its entries in the core
        self.core_rows = ints(self.n)  # the exclusive or of their rows, which names the last one
        self.singletons = ints(self.n)  # a stack of the columns whose count has come down to 1

    def apply(self) -> None:
        with cython.nogil:
            entries = self.find_core()
        if not entries:
            return
        rows = np.count_nonzero(self.in_core)
        gains_much = self.matrix.H.nnz or rows >= MANY_ROWS
        if not gains_much and entries > LONG_ROWS * rows:
            return
        effort = BARRIER_WORK_PER_ENTRY if gains_much else WORK_PER_ENTRY
        core: Elimination = Elimination(self.matrix, entries, effort * entries)
        with cython.nogil:
            core.copy_rows(self.in_core, self.core_count)
            core.eliminate()
            for i in range(self.matrix.m):
                if self.in_core[i] and core.is_dependent(i):
                    self.settle(i, abs(core.rhs[i]), core.rounding[i], core.weight[i])

    def find_core(self) -> int:
        """Set `in_core`, and return the number of its entries."""
        entries = 0
        for i in range(self.matrix.m):
            self.in_core[i] = self.matrix.count[self.n + i] > 0 and self.matrix.is_equality(i)
            entries += self.matrix.count[self.n + i] if self.in_core[i] else 0
        if not entries or self.matrix.is_halted():
            return 0
        top = 0
        for j in range(self.n):
            self.count_in_core(j)
            if self.core_count[j] == 1:
                self.singletons[top] = j
                top += 1
        while top:
            top -= 1
            if self.core_count[self.singletons[top]] == 1:
                i = self.core_rows[self.singletons[top]]
                entries -= self.matrix.count[self.n + i]
                top = self.set_aside(i, top)
        return entries

    def count_in_core(self, j: cython.int) -> None:
        self.core_count[j] = self.core_rows[j] = 0
        e = self.matrix.head[j]
        while e >= 0:
            if self.in_core[self.matrix.row[e]]:
                self.core_count[j] += 1
                self.core_rows[j] ^= self.matrix.row[e]
            e = self.matrix.next_in_column[e]
        self.matrix.work += self.matrix.count[j]

    def set_aside(self, i: cython.int, top: cython.int) -> int:
        """Take a row out of the core, and return the new top of `singletons`."""
        self.in_core[i] = False
        e = self.matrix.head[self.n + i]
        while e >= 0:
            j = self.matrix.column[e]
            self.core_count[j] -= 1
            self.core_rows[j] ^= i
            if self.core_count[j] == 1:
                self.singletons[top] = j
                top += 1
            e = self.matrix.next_in_row[e]
        self.matrix.work += ENTRY_WORK * self.matrix.count[self.n + i]
        return top

    def settle(self, i: cython.int, remainder: float, rounding: float, weight: float) -> None:
        """The row has become 0 = remainder. One that is neither rounding nor clear is left to the solver."""
        if remainder <= min(rounding, HARMLESS):
            self.matrix.remove_row(i)
            self.stack.push(self.n + i, 0.0)
            self.end_record()
        elif remainder > rounding + CLEAR_VIOLATION * weight:
            self.matrix.failed = True

    def undo(self) -> None:
        self.stack.state[self.stack.pop()] = BASIC
