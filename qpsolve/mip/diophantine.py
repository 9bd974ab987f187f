"""Whether equations in integers have a whole solution at all. If not, a tree on wide ranges may never end.

Subtracting a whole multiple of one column from another maps the integer points onto themselves. Euclid's
algorithm thus leaves one entry in an equation, which must divide its right side, and that variable is then
known. This is the way to the Hermite normal form, in exact arithmetic, and it ignores the bounds.

Schrijver (1986), Theory of linear and integer programming.
"""

from collections import defaultdict

import numpy as np

from qpsolve.linalg.arrays import Mask
from qpsolve.linalg.thresholds import LARGEST_INTEGRAL
from qpsolve.mip.domain.implications import integer_mask
from qpsolve.mip.parameters import DIOPHANTINE_WORK, WIDE_RANGE
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

ENTRY_WORK = 100  # for each word of its digits
RIGHT_SIDE = -1  # among the columns


def wide_equations(problem: Problem) -> Mask:
    """The equations in integers with whole data, of which some variable has a wide range."""
    A, b = sparse(problem.A), problem.row_lower
    is_integer = integer_mask(problem)
    is_wide = is_integer & (problem.upper > problem.lower + WIDE_RANGE)
    if not is_wide.any():
        return np.zeros(problem.m, bool)
    columns = A.entry_columns()
    spoilt = np.bincount(A.indices, ~is_integer[columns] | (A.data != np.rint(A.data)), problem.m)
    wide = np.bincount(A.indices, is_wide[columns], problem.m)
    is_whole = (b == np.rint(b)) & (np.abs(b) < LARGEST_INTEGRAL)
    return np.asarray((b == problem.row_upper) & is_whole & (wide > 0) & (spoilt == 0))


class DiophantineSystem:
    def __init__(self, problem: Problem) -> None:
        self.work = 0
        self.columns: dict[int, dict[int, int]] = defaultdict(dict)  # their entries, by row
        self.rows: dict[int, set[int]] = defaultdict(set)  # the columns that have an entry in each
        A, is_used = sparse(problem.A), wide_equations(problem)
        entries = np.flatnonzero(is_used[A.indices])
        if not 0 < ENTRY_WORK * len(entries) < DIOPHANTINE_WORK:
            return
        for i, j, a in zip(A.indices[entries], A.entry_columns()[entries], A.data[entries], strict=True):
            self.add(int(i), int(j), int(a))
        for i in np.flatnonzero(is_used):
            self.add(int(i), RIGHT_SIDE, int(problem.row_lower[i]))

    def add(self, i: int, j: int, amount: int) -> None:
        self.work += ENTRY_WORK * (1 + amount.bit_length() // 64)
        if entry := self.columns[j].pop(i, 0) + amount:
            self.columns[j][i] = entry
            self.rows[i].add(j)
        else:
            self.rows[i].discard(j)

    def is_insoluble(self) -> bool:
        """False also if the work runs out."""
        for i in sorted(self.rows, key=lambda i: len(self.rows[i])):
            while unknowns := sorted(self.rows[i] - {RIGHT_SIDE}):
                pivot = min(unknowns, key=lambda j: (abs(self.columns[j][i]), len(self.columns[j])))
                for j in self.rows[i] - {pivot}:
                    if self.work > DIOPHANTINE_WORK:
                        return False
                    self.reduce(j, pivot, i)
                if len(unknowns) == 1:  # its value has gone to the right side, so it is now zero
                    for k in self.columns.pop(pivot):
                        self.rows[k].discard(pivot)
            if self.rows[i]:
                return True
        return False

    def reduce(self, j: int, pivot: int, i: int) -> None:
        """Leave only the remainder of column j's entry in row i."""
        multiple = self.columns[j][i] // self.columns[pivot][i]
        for k, entry in self.columns[pivot].items():
            self.add(k, j, -multiple * entry)
