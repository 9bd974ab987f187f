"""The packed bases of open nodes, in records of one array. Record -1 stands for none."""

import cython
import numpy as np

from qpsolve.linalg.arrays import enlarged, ints
from qpsolve.mip.parameters import BASIS_MEMORY
from qpsolve.mip.relaxation.base import Relaxation

FIRST_CAPACITY = 16


class Bases:
    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation
        self.width = relaxation.basis_bytes
        self.most = max(BASIS_MEMORY // self.width, FIRST_CAPACITY) if self.width else 0
        self.packed = np.zeros(FIRST_CAPACITY * self.width, np.uint8)
        self.epoch = ints(FIRST_CAPACITY)  # for a free record, the next free one
        self.users = ints(FIRST_CAPACITY)
        self.used = 0
        self.free = -1

    def save(self) -> int:
        """The relaxation's present one. The caller is its one user."""
        record = self.free
        if record >= 0:
            self.free = self.epoch[record]
        elif self.used == self.most:
            return -1
        else:
            if self.used == len(self.users):
                with cython.gil:
                    self.grow()
            record = self.used
            self.used += 1
        self.epoch[record] = self.relaxation.save(
            self.packed[record * self.width : (record + 1) * self.width]
        )
        self.users[record] = 1
        return record

    def load(self, record: cython.int) -> None:
        if record >= 0:
            self.relaxation.load(
                self.packed[record * self.width : (record + 1) * self.width], self.epoch[record]
            )

    def hold(self, record: cython.int) -> None:
        if record >= 0:
            self.users[record] += 1

    def release(self, record: cython.int) -> None:
        if record >= 0:
            self.users[record] -= 1
            if not self.users[record]:
                self.epoch[record] = self.free
                self.free = record

    def widen(self) -> None:
        """For a relaxation that has grown."""
        records = np.asarray(self.packed).reshape(len(self.users), self.width)
        self.packed = self.relaxation.widened(records).ravel()
        self.width = self.relaxation.basis_bytes
        self.most = max(BASIS_MEMORY // self.width, len(self.users))

    def grow(self) -> None:
        room = min(2 * self.used, self.most)
        self.packed = enlarged(self.packed, room * self.width)
        self.epoch = enlarged(self.epoch, room)
        self.users = enlarged(self.users, room)
