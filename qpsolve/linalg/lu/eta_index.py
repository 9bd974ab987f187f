"""The row etas of the Forrest-Tomlin updates, listed by the elements that they read.

R_k adds a dot product to one element of the vector. After hundreds of updates nearly all these products are
zero for a hypersparse vector, and yet finding that out is most of an FTRAN. With this index each nonzero
adds its terms to the products that contain it, and no other entry is touched.
"""

import cython

from qpsolve.linalg.arrays import Ints, enlarged, floats, ints
from qpsolve.linalg.line_storage import LineStorage
from qpsolve.linalg.vector import WorkVector

LINK_WORK = 2  # counted for following one link
ETAS_PER_WORK = 4  # whose products are found to be zero for one unit


class EtaIndex:
    """A linked list for each element, newest eta first. Links are numbered from 1, and 0 ends a list."""

    def __init__(self, size: int, max_updates: int) -> None:
        self.etas = 0  # that are indexed so far
        self.links = 0
        self.newest = ints(size)  # the first link of each element
        self.older = ints(1)  # by link: the next one,
        self.eta = ints(1)  # the eta that it belongs to,
        self.multiplier = floats(1)  # and its entry there
        self.product = floats(max_updates)  # of each eta with the vector; zero between solves

    def clear(self) -> None:
        if self.links:
            self.newest[:] = 0
        self.etas = 0
        self.links = 0

    def apply(self, etas: LineStorage, eta_row: Ints, updates: cython.int, v: WorkVector) -> int:
        """v ← R_k ... R_1 v. Return the work done."""
        while self.etas < updates:
            self.add_next(etas)
        followed: cython.longlong = v.count
        for listed in range(v.count):
            followed += self.spread(v.index[listed], v.value[v.index[listed]], 0)
        for k in range(updates):
            change = self.product[k]
            if change != 0.0:
                self.product[k] = 0.0
                v.add(eta_row[k], change)
                followed += self.spread(eta_row[k], change, k + 1)
        return LINK_WORK * followed + updates // ETAS_PER_WORK

    def spread(self, i: cython.int, amount: float, first: cython.int) -> int:
        """Add the terms of so much of element i to the products from `first` on. Return their number."""
        count = 0
        link = self.newest[i]
        while link and self.eta[link] >= first:
            self.product[self.eta[link]] += amount * self.multiplier[link]
            link = self.older[link]
            count += 1
        return count

    def add_next(self, etas: LineStorage) -> None:
        k = self.etas
        needed = self.links + 1 + etas.end[k] - etas.start[k]
        if needed > len(self.older):
            with cython.gil:
                self.older = enlarged(self.older, 2 * needed)
                self.eta = enlarged(self.eta, 2 * needed)
                self.multiplier = enlarged(self.multiplier, 2 * needed)
        for e in range(etas.start[k], etas.end[k]):
            self.links += 1
            self.older[self.links] = self.newest[etas.index[e]]
            self.eta[self.links] = k
            self.multiplier[self.links] = etas.value[e]
            self.newest[etas.index[e]] = self.links
        self.etas += 1
