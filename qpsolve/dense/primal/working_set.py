"""The constraints that are held at their bounds, with their TQ factorization.

Constraint k < n is the bound on variable k, which it fixes; n + i is row i of A. On the free variables,

    A_W = Tᵀ Y        A_W Zᵀ = 0

where the rows of Z and Y together are orthonormal and T is upper triangular. Steps lie in the span of
the first `moving` rows of Z; the other rows are the artificial constraints. Every change is a sequence
of plane rotations, which `factor` (of the reduced Hessian, on the leading rows of Z) follows.

Z and Y have one column for each free variable, in the order of `free`.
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
        self.m, self.n = m, n = len(A), len(A.T)
        self.A, self.lower, self.upper, self.kernels, self.factor = A, lower, upper, kernels, factor
        self.norm = np.concatenate((np.ones(n), np.linalg.norm(A, axis=1)))
        self.values, self.state = floats(n + m), ints(n + m)  # x, then Ax
        most = min(m, n) + 1  # the last row of T is a spare
        self.Z, self.Y, self.T = np.zeros((n, n)), np.zeros((most, n)), np.zeros((most, most))
        self.free, self.position, self.rows = ints(n), ints(n), ints(most)
        self.nfree = self.general = self.nz = self.moving = 0
        self.packed, self.parts, self.cosine, self.sine = floats(n), floats(n), floats(n), floats(n)
        self.by_row, self.full = floats(m), floats(n)

    def restart(self, variable_states: Ints) -> None:
        """Hold these bounds and no rows."""
        state, free = np.asarray(self.state), np.flatnonzero(variable_states == BASIC)
        state[: self.n], state[self.n :] = variable_states, BASIC
        self.nfree = self.nz = self.moving = len(free)
        self.general = self.factor.size = 0
        np.asarray(self.free)[: self.nfree], np.asarray(self.position)[free] = free, np.arange(self.nfree)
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
        """The sine of the angle between constraint k and the working set. It must precede `add`."""
        if k < self.n:
            for t in range(self.nz):
                self.parts[t] = self.Z[t, self.position[k]]
        else:
            for p in range(self.nfree):
                self.packed[p] = self.A[k - self.n, self.free[p]]
            self.kernels.times(self.Z, 0, self.nz, self.nfree, self.packed, self.parts)
        total = 0.0
        for t in range(self.nz):
            total += self.parts[t] * self.parts[t]
        return math.sqrt(total) / self.norm[k] if total > 0.0 else 0.0

    def add(self, k: cython.int, state: cython.int) -> None:
        self.gather()
        self.state[k] = state
        if k < self.n:
            self.fix(k)
        else:
            self.add_row(k - self.n)

    def gather(self) -> None:
        """Rotate Z until only its last row is not orthogonal to the new constraint, and give that up."""
        self.nz -= 1
        self.moving -= 1
        for t in range(self.nz):
            self.cosine[t], self.sine[t] = 1.0, 0.0
            if self.parts[t] != 0.0:
                length = math.hypot(self.parts[t], self.parts[t + 1])
                self.cosine[t], self.sine[t] = self.parts[t + 1] / length, -self.parts[t] / length
                self.parts[t + 1] = length
                self.kernels.rotate(self.Z, t, self.Z, t + 1, 0, self.nfree, self.cosine[t], self.sine[t])
        if self.factor.size:
            self.factor.rotate_and_drop_last(self.cosine, self.sine)

    def add_row(self, i: cython.int) -> None:
        w = self.general
        for p in range(self.nfree):
            self.Y[w, p] = self.Z[self.nz, p]
        self.kernels.times(self.Y, 0, w + 1, self.nfree, self.packed, self.parts)
        for t in range(w + 1):
            self.T[w, t], self.T[t, w] = 0.0, self.parts[t]
        self.rows[w] = i
        self.general += 1

    def fix(self, j: cython.int) -> None:
        """Rotate variable j out of Y into the row that Z gave up, which becomes ±e_j; then drop both."""
        p, spare, last = self.position[j], self.general, self.nfree - 1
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
        self.swap_vectors(self.moving, self.nz)
        self.nz += 1
        self.moving += 1

    def delete_row(self, i: cython.int) -> None:
        gone, last = 0, self.general - 1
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
        p, spare = self.nfree, self.general
        self.free[p], self.position[j] = j, p
        self.nfree += 1
        for t in range(self.nz):
            self.Z[t, p] = 0.0
        for q in range(p):
            self.Z[self.nz, q] = 0.0
        self.Z[self.nz, p] = 1.0
        for t in range(self.general):
            self.Y[t, p], self.T[spare, t] = 0.0, self.A[self.rows[t], j]
        for t in range(self.general):
            if self.T[spare, t] != 0.0:
                length = math.hypot(self.T[t, t], self.T[spare, t])
                c, s = self.T[t, t] / length, self.T[spare, t] / length
                self.kernels.rotate(self.T, t, self.T, spare, t, self.general, c, s)
                self.kernels.rotate(self.Y, t, self.Z, self.nz, 0, self.nfree, c, s)

    def swap_vectors(self, a: cython.int, b: cython.int) -> None:
        if a != b:
            for p in range(self.nfree):
                self.Z[a, p], self.Z[b, p] = self.Z[b, p], self.Z[a, p]

    # What the factors give

    def multipliers(self, gradient: Floats, out: Floats) -> None:
        """The least-squares solution of gradient = Σ out[k] × (normal of k), over the working set."""
        self.pack(gradient)
        self.kernels.times(self.Y, 0, self.general, self.nfree, self.packed, self.parts)
        self.kernels.solve_upper(self.T, self.general, self.parts)
        for i in range(self.m):
            self.by_row[i] = 0.0
        for w in range(self.general):
            self.by_row[self.rows[w]] = self.parts[w]
        for i in range(self.m):
            out[self.n + i] = self.by_row[i]
        rows_matter: bool = self.general > 0 and self.nfree < self.n
        self.kernels.combine(self.A, 0, self.m if rows_matter else 0, self.n, self.by_row, self.full)
        for j in range(self.n):
            out[j] = 0.0 if self.state[j] == BASIC else gradient[j] - self.full[j]

    def bound(self, k: cython.int) -> float:
        return self.upper[k] if self.state[k] == AT_UPPER else self.lower[k]

    def largest_residual(self) -> float:
        """Bring Ax up to date, and leave the working rows' residuals in `parts`."""
        self.fill_rows(self.values)
        largest: float = 0.0
        for w in range(self.general):
            k = self.n + self.rows[w]
            self.parts[w] = self.bound(k) - self.values[k]
            largest = max(largest, abs(self.parts[w]))
        return largest

    def move_onto(self) -> None:
        """Make the smallest change in x that satisfies the working set, and refine it once."""
        for j in range(self.n):
            if self.state[j] != BASIC and self.state[j] != HELD:
                self.values[j] = self.bound(j)
        for _ in range(2):
            if self.largest_residual() == 0.0:
                return
            self.kernels.solve_upper_transposed(self.T, self.general, self.parts)
            self.kernels.combine(self.Y, 0, self.general, self.nfree, self.parts, self.packed)
            for p in range(self.nfree):
                self.values[self.free[p]] += self.packed[p]
        self.fill_rows(self.values)
