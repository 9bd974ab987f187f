"""A permuted triangular matrix, stored in the order in which a solve visits its pivots.

The solves with L and U in FTRAN, and with Uᵀ and Lᵀ in BTRAN, are all one operation: for each pivot in turn,
divide its element of the vector by it and subtract that multiple of its line.

When few elements are nonzero (hypersparsity: Hall and McKinnon, 2005), a bitmap of pending positions leads
from one to the next. That costs less than the usual depth-first search (Gilbert and Peierls, 1988), has no
symbolic phase, and skips whatever cancels.
"""

from __future__ import annotations

import cython
import numpy as np

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.line_storage import LineStorage
from qpsolve.linalg.thresholds import NOISE
from qpsolve.linalg.vector import WorkVector

SWEEP_THRESHOLD = 0.4  # entries touched per pivot above which visiting every pivot is faster
MEMORY = 0.9  # weight of the past in the running mean of that work
NONZERO_WORK = 3  # for following one nonzero through the bitmap, where a sweep takes 1 for each pivot

# The top six bits of DE_BRUIJN × 2^b are different for each b, which identifies a word's lowest bit.
DE_BRUIJN = 0x03F79D71B4CB0A89
BIT_NUMBER = np.argsort([(int(DE_BRUIJN) << b) % (1 << 64) >> 58 for b in map(int, range(64))]).astype("i4")


class Triangle(LineStorage):
    """Pivots sit at positions first..last, and a pivot's line names only rows of later positions.

    Lines from `empty_from` on are empty. A deleted pivot points at the vector's spare slot, always zero.
    """

    def __init__(self, stage: int, size: int, positions: int, entries: int) -> None:
        LineStorage.__init__(self, positions, entries)
        self.stage = stage  # its place in `WorkVector.mean_work`
        self.first, self.last = 0, 0
        self.empty_from = 0
        self.row = ints(positions)  # of the pivot at each position
        self.position = ints(size)  # of each row's pivot
        self.inverse_pivot = floats(positions)
        self.pending = np.zeros(positions // 64 + 1, np.ulonglong)  # a bit a position; clear between solves
        self.bit_number = BIT_NUMBER

    def set_pivot(self, position: cython.int, row: cython.int, pivot: float, room: cython.int) -> None:
        """Place a pivot, with an empty line that has room for so many entries."""
        self.row[position] = row
        self.position[row] = position
        self.inverse_pivot[position] = 1.0 / pivot
        if self.used + room > len(self.index):
            self.reserve(room)
        self.start[position] = self.end[position] = self.used
        self.used += room
        self.limit[position] = self.used

    def solve(self, v: WorkVector) -> int:
        """Overwrite v with the solution, and return the work done."""
        mean = v.mean_work[self.stage]
        if max(mean, NONZERO_WORK * v.count) > SWEEP_THRESHOLD * v.size:
            work = self.sweep(v)
            overhead = v.size
        else:
            work = self.follow_nonzeros(v)
            overhead = NONZERO_WORK * v.count
        v.mean_work[self.stage] = MEMORY * mean + (1.0 - MEMORY) * (work + v.count)
        return work + overhead

    def sweep(self, v: WorkVector) -> int:
        """Visit every pivot."""
        count = 0
        work = 0
        noise = NOISE
        for k in range(self.first, self.empty_from):
            row = self.row[k]
            x = v.value[row]
            if abs(x) > noise:
                x *= self.inverse_pivot[k]
                v.value[row], v.index[count] = x, row
                count += 1
                work += self.end[k] - self.start[k]
                for e in range(self.start[k], self.end[k]):
                    v.value[self.index[e]] -= x * self.value[e]
            else:
                v.value[row] = 0.0
        for k in range(self.empty_from, self.last):
            row = self.row[k]
            x = v.value[row]
            kept: cython.int = abs(x) > noise  # 0 or 1, to spare a branch that cannot be predicted
            v.value[row], v.index[count] = x * self.inverse_pivot[k] * kept, row
            count += kept
        v.count = count
        return work

    def follow_nonzeros(self, v: WorkVector) -> int:
        """Visit only pending pivots. The casts keep NumPy's integers from overflowing when uncompiled."""
        one: cython.ulonglong = 1
        earliest: cython.int = self.last
        count = 0
        work = 0
        noise = NOISE
        for listed in range(v.count):
            k = cython.cast(cython.int, self.position[v.index[listed]])
            self.pending[k >> 6] |= one << (k & 63)
            earliest = min(earliest, k)
        for word in range(earliest >> 6, (self.last + 63) >> 6):
            while self.pending[word]:
                # Clear the word's lowest bit, and find its position k.
                bits = cython.cast(cython.ulonglong, self.pending[word])
                self.pending[word] = bits & (bits - one)
                k = 64 * word + self.bit_number[((bits & (~bits + one)) * DE_BRUIJN) >> 58 & 63]
                row = self.row[k]
                x = v.value[row]
                if abs(x) <= noise:
                    v.value[row] = 0.0
                    continue
                x *= self.inverse_pivot[k]
                v.value[row], v.index[count] = x, row
                count += 1
                if k >= self.empty_from:  # which spares two cache misses
                    continue
                work += self.end[k] - self.start[k]
                for e in range(self.start[k], self.end[k]):
                    i = self.index[e]
                    v.value[i] -= x * self.value[e]
                    later = cython.cast(cython.int, self.position[i])
                    self.pending[later >> 6] |= one << (later & 63)
        v.count = count
        return work
