"""The constraints that are held at their bounds, with their TQ factorization.

Constraint k < n is the bound on variable k, which it fixes; n + i is row i of A. On the free variables,

    A_W = Tᵀ Y        A_W Zᵀ = 0

where the rows of Z and Y together are orthonormal and T is upper triangular. Steps lie in the span of
the first `moving` rows of Z; the other rows are the artificial constraints. Every change is a sequence
of plane rotations, which `factor` (of the reduced Hessian, on the leading rows of Z) follows.

Z and Y have one column for each free variable, in the order of `free`.

Gill, Murray, Saunders and Wright (1984), "Procedures for optimization problems with a mixture of bounds and
general linear constraints".
"""

import math

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, floats, ints
from qpsolve.linalg.dense.kernels import Kernels
from qpsolve.linalg.dense.triangular_factor import TriangularFactor
from qpsolve.model.states import AT_UPPER, BASIC, HELD


class WorkingSet:
    def __init__(
        self, A: Floats, lower: Floats, upper: Floats, kernels: Kernels, factor: TriangularFactor
    ) -> None:
        m, n = len(A), len(A.T)
        capacity = min(m, n) + 1  # the last row of T is a spare
        self.kernels = kernels

        # The constraints
        self.m, self.n = m, n
        self.A = A
        self.lower, self.upper = lower, upper
        self.norm = np.concatenate((np.ones(n), np.linalg.norm(A, axis=1)))  # of each one's normal
        self.values = floats(n + m)  # x, then Ax
        self.state = ints(n + m)  # BASIC outside the working set

        # The working set
        self.nfree = 0
        self.free = ints(n)  # the variable of each column of Z and Y
        self.position = ints(n)  # the column of each free variable
        self.general = 0  # the number of working rows, which is the order of T
        self.rows = ints(capacity)  # the row of A for each column of T

        # Its factors
        self.nz = 0  # rows of Z
        self.moving = 0  # those of them that are not artificial constraints
        self.Z = np.zeros((n, n))
        self.Y = np.zeros((capacity, n))
        self.T = np.zeros((capacity, capacity))
        self.factor = factor

        # Work space
        self.packed = floats(n)  # a vector on the free variables
        self.coordinates = floats(n)  # a vector by rows of Z or of Y
        self.cosine, self.sine = floats(n), floats(n)  # of the last rotations of Z
        self.by_row = floats(m)
        self.by_variable = floats(n)

    def restart(self, variable_states: Ints) -> None:
        """Hold these bounds and no rows."""
        state = np.asarray(self.state)
        state[: self.n] = variable_states
        state[self.n :] = BASIC
        free = np.flatnonzero(variable_states == BASIC)
        self.nfree = len(free)
        self.nz = self.nfree
        self.moving = self.nfree
        self.general = 0
        self.factor.size = 0
        np.asarray(self.free)[: self.nfree] = free
        np.asarray(self.position)[free] = np.arange(self.nfree)
        null_space = np.asarray(self.Z)[: self.nz, : self.nfree]
        null_space[:] = 0.0
        np.fill_diagonal(null_space, 1.0)

    # Between the variables and the null space

    def pack(self, v: Floats) -> None:
        for p in range(self.nfree):
            self.packed[p] = v[self.free[p]]

    def unpack(self, out: Floats) -> None:
        for j in range(self.n):
            out[j] = 0.0
        for p in range(self.nfree):
            out[self.free[p]] = self.packed[p]

    def reduce(self, v: Floats, count: cython.int, out: Floats) -> None:
        """out ← Z[:count] v"""
        self.pack(v)
        self.kernels.times(self.Z, 0, count, self.nfree, self.packed, out)

    def expand(self, weights: Floats, count: cython.int, out: Floats) -> None:
        """out ← Z[:count]ᵀ weights"""
        self.kernels.combine(self.Z, 0, count, self.nfree, weights, self.packed)
        self.unpack(out)

    def fill_rows(self, v: Floats) -> None:
        """v[n:] ← A v[:n]"""
        self.kernels.times(self.A, 0, self.m, self.n, v, self.by_row)
        for i in range(self.m):
            v[self.n + i] = self.by_row[i]

    # Adding a constraint

    def independence(self, k: cython.int) -> float:
        """The sine of the angle between constraint k and the working set.

        It must precede `add`, for which it leaves Z times the normal in `coordinates`.
        """
        if k < self.n:
            for t in range(self.nz):
                self.coordinates[t] = self.Z[t, self.position[k]]
        else:
            for p in range(self.nfree):
                self.packed[p] = self.A[k - self.n, self.free[p]]
            self.kernels.times(self.Z, 0, self.nz, self.nfree, self.packed, self.coordinates)
        total = 0.0
        for t in range(self.nz):
            total += self.coordinates[t] * self.coordinates[t]
        return math.sqrt(total) / self.norm[k] if total > 0.0 else 0.0

    def add(self, k: cython.int, state: cython.int) -> None:
        self.shrink_null_space()
        self.state[k] = state
        if k < self.n:
            self.fix(k)
        else:
            self.add_row(k - self.n)

    def shrink_null_space(self) -> None:
        """Rotate Z until only its last row is not orthogonal to the new constraint, and give that up."""
        self.nz -= 1
        self.moving -= 1
        for t in range(self.nz):
            self.cosine[t], self.sine[t] = 1.0, 0.0
            if self.coordinates[t] != 0.0:
                length = math.hypot(self.coordinates[t], self.coordinates[t + 1])
                self.cosine[t] = self.coordinates[t + 1] / length
                self.sine[t] = -self.coordinates[t] / length
                self.coordinates[t + 1] = length
                self.kernels.rotate(self.Z, t, self.Z, t + 1, 0, self.nfree, self.cosine[t], self.sine[t])
        if self.factor.size:
            self.factor.rotate_and_drop_last(self.cosine, self.sine)

    def add_row(self, i: cython.int) -> None:
        """The row that Z gave up joins Y, and T gains a column."""
        w = self.general
        for p in range(self.nfree):
            self.Y[w, p] = self.Z[self.nz, p]
        self.kernels.times(self.Y, 0, w + 1, self.nfree, self.packed, self.coordinates)
        for t in range(w + 1):
            self.T[w, t] = 0.0
            self.T[t, w] = self.coordinates[t]
        self.rows[w] = i
        self.general += 1

    def fix(self, j: cython.int) -> None:
        """Rotate variable j out of Y into the row that Z gave up, which becomes ±e_j; then drop both."""
        p = self.position[j]
        spare = self.general
        last = self.nfree - 1
        for w in range(self.general):
            self.T[spare, w] = 0.0
        for t in range(self.general - 1, -1, -1):
            if self.Y[t, p] != 0.0:
                length = math.hypot(self.Z[self.nz, p], self.Y[t, p])
                c, s = self.Z[self.nz, p] / length, self.Y[t, p] / length
                self.kernels.rotate(self.Z, self.nz, self.Y, t, 0, self.nfree, c, s)
                self.kernels.rotate(self.T, spare, self.T, t, t, self.general, c, s)
        for t in range(self.nz):
            self.Z[t, p] = self.Z[t, last]
        for t in range(self.general):
            self.Y[t, p] = self.Y[t, last]
        self.free[p] = self.free[last]
        self.position[self.free[p]] = p
        self.nfree = last

    # Deleting a constraint

    def delete(self, k: cython.int) -> None:
        """The direction that this frees becomes the last moving row of Z."""
        self.state[k] = BASIC
        if k < self.n:
            self.release(k)
        else:
            self.delete_row(k - self.n)
        self.swap_z_rows(self.moving, self.nz)
        self.nz += 1
        self.moving += 1

    def delete_row(self, i: cython.int) -> None:
        """Remove its column of T and rotate T back to a triangle; the last row of Y then joins Z."""
        last = self.general - 1
        gone = 0
        while self.rows[gone] != i:
            gone += 1
        for w in range(gone, last):
            self.rows[w] = self.rows[w + 1]
        for t in range(self.general):
            for w in range(max(gone, t - 1), last):
                self.T[t, w] = self.T[t, w + 1]
        for t in range(gone, last):
            length = math.hypot(self.T[t, t], self.T[t + 1, t])
            c, s = self.T[t, t] / length, self.T[t + 1, t] / length
            self.kernels.rotate(self.T, t, self.T, t + 1, t, last, c, s)
            self.kernels.rotate(self.Y, t, self.Y, t + 1, 0, self.nfree, c, s)
        for p in range(self.nfree):
            self.Z[self.nz, p] = self.Y[last, p]
        self.general = last

    def release(self, j: cython.int) -> None:
        """Start from e_j, and rotate it against Y until the working rows are orthogonal to it."""
        p = self.nfree
        spare = self.general
        self.free[p] = j
        self.position[j] = p
        self.nfree += 1
        for t in range(self.nz):
            self.Z[t, p] = 0.0
        for q in range(p):
            self.Z[self.nz, q] = 0.0
        self.Z[self.nz, p] = 1.0
        for t in range(self.general):
            self.Y[t, p] = 0.0
            self.T[spare, t] = self.A[self.rows[t], j]
        for t in range(self.general):
            if self.T[spare, t] != 0.0:
                length = math.hypot(self.T[t, t], self.T[spare, t])
                c, s = self.T[t, t] / length, self.T[spare, t] / length
                self.kernels.rotate(self.T, t, self.T, spare, t, self.general, c, s)
                self.kernels.rotate(self.Y, t, self.Z, self.nz, 0, self.nfree, c, s)

    def swap_z_rows(self, a: cython.int, b: cython.int) -> None:
        if a != b:
            for p in range(self.nfree):
                self.Z[a, p], self.Z[b, p] = self.Z[b, p], self.Z[a, p]

    # What the factors give

    def multipliers(self, gradient: Floats, out: Floats) -> None:
        """The least-squares solution of gradient = Σ out[k] × (normal of k), over the working set."""
        self.pack(gradient)
        self.kernels.times(self.Y, 0, self.general, self.nfree, self.packed, self.coordinates)
        self.kernels.solve_upper(self.T, self.general, self.coordinates)
        for i in range(self.m):
            self.by_row[i] = 0.0
        for w in range(self.general):
            self.by_row[self.rows[w]] = self.coordinates[w]
        for i in range(self.m):
            out[self.n + i] = self.by_row[i]
        # Aᵀy is needed only if both rows and bounds are held; a combination of no rows just clears it.
        rows = self.m if self.general > 0 and self.nfree < self.n else 0
        self.kernels.combine(self.A, 0, rows, self.n, self.by_row, self.by_variable)
        for j in range(self.n):
            out[j] = 0.0 if self.state[j] == BASIC else gradient[j] - self.by_variable[j]

    def bound(self, k: cython.int) -> float:
        return self.upper[k] if self.state[k] == AT_UPPER else self.lower[k]

    def largest_residual(self) -> float:
        """Bring Ax up to date, and leave the working rows' residuals in `coordinates`."""
        self.fill_rows(self.values)
        largest: float = 0.0
        for w in range(self.general):
            k = self.n + self.rows[w]
            self.coordinates[w] = self.bound(k) - self.values[k]
            largest = max(largest, abs(self.coordinates[w]))
        return largest

    def project_point(self) -> None:
        """Make the smallest change in x that satisfies the working set, and refine it once."""
        for j in range(self.n):
            if self.state[j] != BASIC and self.state[j] != HELD:
                self.values[j] = self.bound(j)
        for _ in range(2):
            if self.largest_residual() == 0.0:
                return
            self.kernels.solve_upper_transposed(self.T, self.general, self.coordinates)
            self.kernels.combine(self.Y, 0, self.general, self.nfree, self.coordinates, self.packed)
            for p in range(self.nfree):
                self.values[self.free[p]] += self.packed[p]
        self.fill_rows(self.values)
