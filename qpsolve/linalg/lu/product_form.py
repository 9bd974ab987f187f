"""Updates of a basis in product form, on top of factors that they leave alone, so as to be taken back.

Replacing column p by one whose FTRAN is α multiplies B from the right by the identity with α in column p.

Dantzig and Orchard-Hays (1954), The product form for the inverse in the simplex method.
"""

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.line_storage import LineStorage
from qpsolve.linalg.thresholds import CANCELLED, NOISE
from qpsolve.linalg.vector import WorkVector

CAPACITY = 200  # updates


class ProductForm:
    def __init__(self) -> None:
        self.count = 0
        self.etas = LineStorage(CAPACITY, 0)  # each α, without its pivot
        self.row = ints(CAPACITY)
        self.pivot = floats(CAPACITY)

    def clear(self) -> None:
        self.count = 0
        self.etas.used = 0

    def append(self, row: cython.int, alpha: WorkVector) -> bool:
        """Return whether there was room."""
        if self.count == len(self.row):
            return False
        self.etas.open(self.count, alpha.count)
        place = self.etas.start[self.count]
        for k in range(alpha.count):
            if alpha.index[k] != row:
                self.etas.index[place], self.etas.value[place] = alpha.index[k], alpha.value[alpha.index[k]]
                place += 1
        self.etas.end[self.count] = place
        self.row[self.count] = row
        self.pivot[self.count] = alpha.value[row]
        self.count += 1
        return True

    def ftran(self, v: WorkVector) -> int:
        """After the factors' own. Return the work."""
        work = self.count
        count = v.count
        for k in range(self.count):
            x = v.value[self.row[k]]
            if abs(x) > NOISE:
                x /= self.pivot[k]
                v.value[self.row[k]] = x + CANCELLED
                for e in range(self.etas.start[k], self.etas.end[k]):
                    # `WorkVector.add` without branches: CANCELLED keeps a listed element from being zero.
                    i = self.etas.index[e]
                    old = v.value[i]
                    v.index[count] = i
                    count += 1 if old == 0.0 else 0
                    v.value[i] = (old - x * self.etas.value[e]) + CANCELLED
                work += self.etas.end[k] - self.etas.start[k]
        v.count = count
        v.drop_noise()
        return work

    def btran(self, v: WorkVector) -> int:
        """Before the factors' own. Return the work."""
        for k in range(self.count - 1, -1, -1):
            total = v.value[self.row[k]]
            for e in range(self.etas.start[k], self.etas.end[k]):
                total -= self.etas.value[e] * v.value[self.etas.index[e]]
            total = total / self.pivot[k] if abs(total) > NOISE else 0.0
            if v.value[self.row[k]] != 0.0:
                v.value[self.row[k]] = total + CANCELLED
            elif total != 0.0:
                v.add(self.row[k], total)
        return self.etas.used
