"""The superbasic variables, and the factor RᵀR = ZᵀHZ of the reduced Hessian.

Z = (-B⁻¹S; I; 0) is only ever an operator. Inertia control keeps R nonsingular but for its last
diagonal, which is zero when `singular`: no variable is added until a bound has removed that direction.

Gill, Murray, Saunders and Wright (1991), "Inertia-controlling methods for general quadratic programming".
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.dense.kernels import Kernels
from qpsolve.linalg.dense.triangular_factor import TriangularFactor
from qpsolve.linalg.vector import WorkVector
from qpsolve.model.states import HELD, SUPERBASIC
from qpsolve.sparse.basis.basis import Basis

DOUBTFUL = 1e-6  # a pivot that lost this much to cancellation is computed again, from its direction
CANCELLATION = 1e-13  # curvature below this fraction of the terms that were summed for it is rounding
NOISE_IN_Z = 1e-21  # ... and below this fraction of the largest, it comes from rounding in Z
FAIR_PIVOT = 0.1  # of the largest, for the superbasic that becomes basic
ROOM_BONUS = 4.0  # what a unit or more of room to its bounds adds to the factor on that pivot
FIRST_CAPACITY = 32  # of R, which grows as needed


class Superbasics:
    def __init__(self, basis: Basis, H: SparseMatrix) -> None:
        self.basis = basis
        self.H = H
        self.diagonal = np.abs(H.diagonal())
        self.largest_diagonal = np.max(self.diagonal)
        self.by_room = False  # as in E04NKF's log: of the fair pivots a slack, or the farthest from a bound
        self.factor = TriangularFactor(min(basis.n, FIRST_CAPACITY), Kernels())
        self.singular = False

        # By superbasic, in the order of R's columns
        self.count = 0
        self.variable = ints(basis.n + 1)
        self.step = floats(basis.n + 1)  # the search direction
        self.reduced = floats(basis.n + 1)  # the reduced gradient Zᵀg
        self.column = floats(basis.n + 1)  # a new column of R, or the leaving row of B⁻¹S

        # Of p = Z step
        self.on_basics = WorkVector(basis.m)  # B⁻¹S step
        self.direction = WorkVector(basis.n)  # p, without the slacks
        self.product = WorkVector(basis.n)  # Hp
        self.noise = 0.0  # the rounding to expect in pᵀHp

        self.largest_z = 0.0  # the largest element in the last column of B⁻¹S
        self.multipliers = WorkVector(basis.m)  # workspace for BTRAN

    # Z as an operator

    def expand(self) -> None:
        """on_basics ← B⁻¹S step, by which the basic variables fall."""
        self.on_basics.clear()
        for k in range(self.count):
            if self.step[k] != 0.0:
                self.basis.matrix.add_column(self.variable[k], self.step[k], self.on_basics)
        self.basis.lu.ftran(self.on_basics)

    def curvature(self) -> float:
        """pᵀHp for p = Z step, leaving Hp in `product` and the rounding to expect in `noise`."""
        self.expand()
        self.direction.clear()
        for k in range(self.count):
            if self.variable[k] < self.basis.n and self.step[k] != 0.0:
                self.direction.put(self.variable[k], self.step[k])
        for k in range(self.on_basics.count):
            i = self.on_basics.index[k]
            if self.basis.basic[i] < self.basis.n:
                self.direction.put(self.basis.basic[i], -self.on_basics.value[i])
        self.product.clear()
        self.noise = 0.0
        for k in range(self.direction.count):
            j = self.direction.index[k]
            p = self.direction.value[j]
            self.noise += (CANCELLATION * self.diagonal[j] + NOISE_IN_Z * self.largest_diagonal) * p * p
            for e in range(self.H.start[j], self.H.start[j + 1]):
                self.product.add(self.H.index[e], p * self.H.value[e])
            self.basis.other_work += 3 * (self.H.start[j + 1] - self.H.start[j])
        return self.direction.dot(self.product)

    def reduce_gradient(self) -> float:
        """reduced ← Zᵀg. Return its norm."""
        self.basis.compute_multipliers()
        total = 0.0
        for k in range(self.count):
            j = self.variable[k]
            self.reduced[k] = self.basis.gradient[j] - self.basis.matrix.dot_column(j, self.basis.pi)
            total += self.reduced[k] * self.reduced[k]
        return math.sqrt(total)

    # Directions

    def set_newton_step(self) -> None:
        for k in range(self.count):
            self.step[k] = -self.reduced[k]
        self.factor.solve_transposed(self.step)
        self.factor.solve(self.step)

    def set_flat_direction(self) -> None:
        """The last variable's, made conjugate to the others'."""
        last = self.count - 1
        for k in range(last):
            self.step[k] = -self.factor.R[k, last]
        self.factor.kernels.solve_upper(self.factor.R, last, self.step)
        self.step[last] = 1.0

    # Changes

    def add(self, j: cython.int) -> None:
        self.basis.assign(j, SUPERBASIC, self.basis.x[j])
        self.variable[self.count] = j
        self.count += 1
        self.compute_last_column()

    def compute_last_column(self) -> None:
        """Of R. With z the last column of Z, it is r from Rᵀr = ZᵀHz, above the root of zᵀHz - rᵀr."""
        last = self.count - 1
        self.factor.size = last
        for k in range(last):
            self.step[k] = 0.0
        self.step[last] = 1.0
        pivot: float = self.curvature()
        self.largest_z = self.on_basics.largest()
        self.multipliers.clear()
        for k in range(self.product.count):
            j = self.product.index[k]
            if self.basis.row_of[j] >= 0:
                self.multipliers.put(self.basis.row_of[j], self.product.value[j])
        self.basis.lu.btran(self.multipliers)
        for k in range(last):
            j = self.variable[k]
            own = self.product.value[j] if j < self.basis.n else 0.0
            self.column[k] = own - self.basis.matrix.dot_column(j, self.multipliers)
        self.factor.solve_transposed(self.column)
        for k in range(last):
            pivot -= self.column[k] * self.column[k]
        self.factor.append(self.column, 0.0)
        if pivot <= DOUBTFUL / CANCELLATION * self.noise:
            self.set_flat_direction()
            pivot = self.curvature()
        self.singular = pivot <= self.noise
        self.factor.R[last, last] = 0.0 if self.singular else math.sqrt(pivot)

    def remove(self, k: cython.int) -> None:
        """The caller gives the variable its new state, and then calls `recheck_singularity`."""
        self.factor.delete(k)
        self.count -= 1
        for later in range(k, self.count):
            self.variable[later] = self.variable[later + 1]

    def recheck_singularity(self) -> None:
        """Rotations cannot tell whether a singular R has become nonsingular, or only nearly so."""
        if self.singular and self.count:
            self.compute_last_column()
        elif self.singular:
            self.singular = False

    def drop_last(self) -> None:
        j = self.variable[self.count - 1]
        self.basis.place(j, self.basis.x[j])
        self.count -= 1
        self.factor.size = self.count
        self.singular = False

    def replacement_for(self, row: cython.int) -> int:
        """Which superbasic takes the place of a basic variable: a fair pivot, with the most room."""
        self.basis.lu.btran_leaving(row, self.multipliers)
        largest: float = 0.0
        for k in range(self.count):
            self.column[k] = self.basis.matrix.dot_column(self.variable[k], self.multipliers)
            largest = max(largest, abs(self.column[k]))
        best, best_merit = self.count - 1, -1.0
        for k in range(self.count):
            merit = self.merit_as_basic(k)
            if abs(self.column[k]) >= FAIR_PIVOT * largest and merit > best_merit:
                best, best_merit = k, merit
        return best

    def merit_as_basic(self, k: cython.int) -> float:
        j = self.variable[k]
        x = self.basis.x[j]
        room: float = max(min(x - self.basis.lower[j], self.basis.upper[j] - x), 0.0)
        if self.by_room:
            return room if j < self.basis.n else inf
        return abs(self.column[k]) * (1.0 + ROOM_BONUS * min(room, 1.0))

    def update_for_exchange(self, k: cython.int) -> None:
        """The other columns of Z lose the multiple of column k that keeps the leaving variable still."""
        pivot = self.column[k]
        for other in range(self.count):
            self.column[other] = 0.0 if other == k else -self.column[other] / pivot
        self.factor.add_multiples_of(k, self.column, self.step)
        self.remove(k)

    def clear(self) -> None:
        for k in range(self.count):
            if self.basis.state[self.variable[k]] == SUPERBASIC:
                self.basis.state[self.variable[k]] = HELD
        self.count = 0
        self.factor.size = 0
        self.singular = False
