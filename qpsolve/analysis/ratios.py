"""The two ratio tests of ranging, each on one sparse row or column of the tableau B⁻¹[A -I]."""

from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.lu.factorization import LU
from qpsolve.linalg.vector import WorkVector

NEGLIGIBLE = 1e-11  # of the largest entry, or of 1: a smaller entry of the tableau is rounding


class Ratios:
    """`steps[k]` becomes the interval of changes to item k's cost, or to its bound."""

    def __init__(self, columns: SparseMatrix, lu: LU) -> None:
        self.columns = columns  # [A -I]
        self.rows = columns.T
        self.lu = lu  # of B
        self.by_row = WorkVector(columns.rows)  # the result of an FTRAN or BTRAN
        self.tableau_row = WorkVector(columns.columns)
        self.steps = np.zeros((columns.columns, 2))

    def of_costs(self, positions: Ints, basic: Ints, fall: Floats, rise: Floats) -> None:
        """The reduced costs may fall and rise by so much."""
        for place in range(len(positions)):
            self.by_row.set_unit(positions[place])
            self.lu.btran(self.by_row)
            self.tableau_row.clear()
            for k in range(self.by_row.count):
                i = self.by_row.index[k]
                for e in range(self.rows.start[i], self.rows.start[i + 1]):
                    self.tableau_row.add(self.rows.index[e], self.by_row.value[i] * self.rows.value[e])
            self.ratio_test(basic[positions[place]], self.tableau_row, fall, rise)

    def of_bounds(self, items: Ints, fall: Floats, rise: Floats) -> None:
        """The basic variables, by position, may fall and rise by so much."""
        for place in range(len(items)):
            j = items[place]
            self.by_row.clear()
            for e in range(self.columns.start[j], self.columns.start[j + 1]):
                self.by_row.put(self.columns.index[e], self.columns.value[e])
            self.lu.ftran(self.by_row)
            self.ratio_test(j, self.by_row, fall, rise)

    def ratio_test(self, j: cython.int, rates: WorkVector, fall: Floats, rise: Floats) -> None:
        """A step t changes each quantity by -t × its rate."""
        backward: float = inf
        forward: float = inf
        smallest: float = NEGLIGIBLE * max(rates.largest(), 1.0)
        for k in range(rates.count):
            i = rates.index[k]
            rate = rates.value[i]
            if abs(rate) > smallest:
                forward = min(forward, (fall[i] if rate > 0.0 else rise[i]) / abs(rate))
                backward = min(backward, (rise[i] if rate > 0.0 else fall[i]) / abs(rate))
        self.steps[j, 0], self.steps[j, 1] = -backward, forward
