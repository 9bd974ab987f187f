"""The cuts that the LP holds or has held, so that one which has left can come back without being found anew.

A cut keeps its number for good. It ages with each search of the pool that finds it satisfied and outside
the LP, and the old are forgotten.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip import parameters
from qpsolve.mip.cuts.selection import Candidates
from qpsolve.mip.cuts.thresholds import LEAST_EFFICACY

FINEST_GRID = 2.0**10  # cuts of integers are whole after a factor up to this, or count as fractional
LARGEST_FINE = 2.0**52  # beyond it every double is whole, so that being so says nothing
PURGE_SHARE = 0.25  # of the cuts, that must be old before they are removed


class CutPool:
    def __init__(self, is_integer: Mask) -> None:
        self.is_integer = is_integer
        self.made = 0
        self.number_of: dict[bytes, int] = {}  # by the coefficients and the bound

        # By cut, in the order of their numbers
        self.transposed = SparseMatrix.zeros(len(is_integer), 0)
        self.number = ints(0)
        self.upper = floats(0)
        self.norm = floats(0)
        self.unit = floats(0)  # the multiple of its activity that is whole, or 0
        self.age = ints(0)

    def add(self, transposed: SparseMatrix, upper: Floats) -> Ints:
        """Column k is a cut. Return their numbers, which for a known one is the old number."""
        numbers = ints(len(upper))
        is_new = np.zeros(len(upper), bool)
        starts = transposed.indptr.tolist()
        indices = transposed.indices
        values = transposed.data
        for k in range(len(upper)):
            entries = slice(starts[k], starts[k + 1])
            key = indices[entries].tobytes() + values[entries].tobytes() + upper[k].tobytes()
            numbers[k] = self.number_of.setdefault(key, self.made)
            if numbers[k] == self.made:
                is_new[k] = True
                self.made += 1
        new = transposed.submatrix(np.ones(transposed.rows, bool), is_new)
        self.transposed = self.transposed.beside(new)
        self.number = np.append(self.number, numbers[is_new])
        self.upper = np.append(self.upper, upper[is_new])
        self.norm = np.append(self.norm, np.sqrt(np.bincount(new.entry_columns(), new.data**2, new.columns)))
        self.unit = np.append(self.unit, self.whole_units(new, upper[is_new]))
        self.age = np.append(self.age, ints(new.columns))
        return numbers

    def whole_units(self, transposed: SparseMatrix, upper: Floats) -> Floats:
        """The least power of two, from 1 up, that makes each cut whole."""
        owner = transposed.entry_columns()
        fine = FINEST_GRID * np.concatenate((transposed.data, upper))
        is_spoilt = (fine != np.rint(fine)) | (np.abs(fine) > LARGEST_FINE)
        is_spoilt[: len(owner)] |= ~self.is_integer[transposed.indices]
        owner = np.concatenate((owner, np.arange(len(upper))))
        is_whole = np.bincount(owner, is_spoilt, len(upper)) == 0
        digits = np.full(len(upper), int(FINEST_GRID))
        np.bitwise_or.at(digits, owner[is_whole[owner]], fine[is_whole[owner]].astype(np.int64))
        return np.where(is_whole, FINEST_GRID / (digits & -digits), 0.0)

    def places(self, numbers: Ints) -> Ints:
        return as_ints(np.searchsorted(self.number, numbers))

    def separate(self, x: Floats, held: Ints, found: Candidates) -> None:
        """`held` are the numbers of the cuts in the LP."""
        efficacy = (x @ self.transposed - self.upper) / self.norm
        is_held = np.zeros(len(self.number), bool)
        is_held[self.places(held)] = True
        is_violated = (efficacy > LEAST_EFFICACY) & ~is_held
        found.add_columns(self.transposed, self.upper, efficacy, as_ints(np.flatnonzero(is_violated)))
        self.age = as_ints(np.where(is_violated | is_held, 0, self.age + 1))
        crowding = max(1.0, self.transposed.nnz / parameters.CUT_POOL_ENTRIES)
        is_old = self.age > parameters.CUT_POOL_AGE / crowding**2
        if is_old.sum() > PURGE_SHARE * len(is_old):
            self.keep(~is_old)

    def keep(self, kept: Mask) -> None:
        self.transposed = self.transposed.submatrix(np.ones(self.transposed.rows, bool), kept)
        self.number = self.number[kept]
        self.upper = self.upper[kept]
        self.norm = self.norm[kept]
        self.unit = self.unit[kept]
        self.age = self.age[kept]
        left = set(self.number.tolist())
        self.number_of = {key: number for key, number in self.number_of.items() if number in left}
