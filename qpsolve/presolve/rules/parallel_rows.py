"""A row that is a multiple of another gives it its bounds. Safe with a Hessian and with integers.

Tomlin and Welch (1986).
"""

import cython

from qpsolve.linalg.thresholds import HARMLESS
from qpsolve.model.states import BASIC
from qpsolve.presolve.parallel import ParallelLines
from qpsolve.presolve.postsolve import PostsolveStack

LARGEST_RATIO = 1e3  # with integers: the row that stays must not give the other much more tolerance


class ParallelRows(ParallelLines):
    def __init__(self, stack: PostsolveStack, number: int) -> None:
        ParallelLines.__init__(self, stack, number, by_rows=True)

    def sweep(self) -> None:
        self.forget_lines()
        for k in range(self.n, self.n + self.matrix.m):
            if self.matrix.count[k] > 1 and not self.matrix.is_halted():
                other = self.earlier_parallel(k)
                if other >= 0:
                    self.merge(k, other, self.ratio)

    def accepts(self, k: cython.int, other: cython.int) -> bool:
        """With integers, the rows must agree at every point to within what is harmless."""
        if not self.matrix.has_integers:
            return True
        error: float = 0.0
        e = self.matrix.head[other]
        while e >= 0:
            j, a = self.matrix.column[e], self.matrix.value[e]
            difference = abs(self.dense[j] - self.ratio * a) + self.matrix.outward.error_of(
                0.0, self.ratio, a
            )
            error += difference * self.matrix.magnitude(j)
            e = self.matrix.next_in_row[e]
        return error <= HARMLESS * min(abs(self.ratio), 1.0) and abs(self.ratio) <= LARGEST_RATIO

    def merge(self, gone: cython.int, kept: cython.int, ratio: float) -> None:
        """Item `gone` is ratio × item `kept`."""
        low, high = self.matrix.lower[gone], self.matrix.upper[gone]
        if not ratio > 0.0:
            low, high = high, low
        leverage: float = max(abs(ratio), 1.0) if self.matrix.has_integers else 0.0
        lower = self.matrix.stored.quotient(low, ratio, 0.0, leverage, -1.0)
        upper = self.matrix.stored.quotient(high, ratio, 0.0, leverage, 1.0)
        self.matrix.noise[kept] += self.matrix.noise[gone] / abs(ratio)
        tightened_sides = self.matrix.tighten(kept, lower, upper)
        self.stack.push(tightened_sides, 0.0)
        self.stack.push(kept, ratio)
        self.stack.push(gone, 0.0)
        self.end_record()
        self.matrix.remove_row(gone - self.n)

    def undo(self) -> None:
        gone = self.stack.pop()
        kept = self.stack.pop()
        ratio = self.stack.popped_value
        tightened_sides = self.stack.pop()
        self.stack.state[gone] = BASIC
        self.stack.transfer_bound(kept, tightened_sides, gone, ratio)
