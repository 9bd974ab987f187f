"""The Newton equations of the barrier method at a `Point`. They reduce to

    dλ = h - D dv        (H + ρ) dx - dλ_x - Aᵀ dλ_rows = -(dual residual)

with D = Σ 1 / (t/z + δ), or 1/δ for an equality. ρ and δ only damp the step, as in the proximal method
of multipliers: residuals are always those of the true problem, so nothing of them stays in the limit.

Friedlander and Orban (2012), "A primal-dual regularized interior-point method for convex quadratic programs".
"""

from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import floats
from qpsolve.linalg.clock import checkpoint_after, running_clock
from qpsolve.sparse.barrier.kkt import KKT
from qpsolve.sparse.barrier.point import Point

SMALLEST_D = 1e-30  # keeps 1 / D finite for a free row
VARIABLE_SHARE = 1e-6  # of δ, for the bound of a variable, where it only keeps D finite
MOST_REFINEMENTS = 4
CONVERGING = 0.5  # refinement goes on while a step leaves less than this share of the residual
INEXACTNESS = 0.01  # of the residuals that a step is to remove, which the error of its solve may add
ROUNDING = 1e-14  # of the largest value or gradient: a residual that is not worth refining
VECTOR_WORK = 6  # counted in a direction for each bound, variable and row


class Direction:
    def __init__(self, size: int, bounds: int) -> None:
        self.complementarity = floats(bounds)  # the change in each t z that it aims at
        self.unknowns = floats(size)  # of the KKT system: dx, and then -dλ of the rows
        self.t = floats(bounds)
        self.z = floats(bounds)
        self.primal_step, self.dual_step = 0.0, 0.0  # the longest that keep t and z positive
        self.primal_blocker, self.dual_blocker = -1, -1  # the bounds that set them
        self.error = 0.0  # of its solve, over what is allowed


class Newton:
    def __init__(self, point: Point, kkt: KKT) -> None:
        self.point = point
        self.kkt = kkt
        self.ldl = kkt.ldl
        self.matrix = kkt.matrix
        self.delta = 1.0
        self.weight = floats(point.bounds)  # each bound's term in D
        self.inverse_z = floats(point.bounds)
        self.added = floats(point.size)  # to the KKT matrix: D + ρ for a variable, and 1 / D for a row
        self.diagonal = floats(point.size)  # of that matrix
        self.primal_allowance, self.dual_allowance = 0.0, 0.0  # for the residual of a solve

        # Workspace
        self.rhs = floats(point.size)
        self.residual = floats(point.size)
        self.solves = 0  # for the direction in hand

        self.product_work = kkt.matrix.nnz // 2 + 2 * point.size
        self.vector_work = VECTOR_WORK * (point.size + point.bounds) + self.product_work  # of a direction

    def factorize(self, rho: float, delta: float) -> None:
        self.delta = delta
        with cython.nogil:
            self.weigh(rho)
        self.kkt.factorize(np.asarray(self.added))
        self.diagonal = self.kkt.diagonal

    def weigh(self, rho: float) -> None:
        self.added[:] = SMALLEST_D
        for b in range(self.point.bounds):
            self.inverse_z[b] = 1.0 / self.point.z[b]
            delta: float = self.delta if self.point.item[b] >= self.point.n else VARIABLE_SHARE * self.delta
            self.weight[b] = 1.0 / (self.point.t[b] * self.inverse_z[b] + delta)
            self.added[self.point.item[b]] += self.weight[b]
        for e in range(self.point.equalities):
            self.added[self.point.equal[e]] = 1.0 / self.delta
        for j in range(self.point.n):
            self.added[j] += rho
        for k in range(self.point.n, self.point.size):
            self.added[k] = 1.0 / self.added[k]
        # A residual of r does as much harm as one of r × (the other side's size) in the gap.
        harmless_primal: float = self.point.gap / (1.0 + self.point.multiplier_sum)
        harmless_dual: float = self.point.gap / (1.0 + self.point.value_sum)
        self.primal_allowance = INEXACTNESS * max(self.point.infeasibility, harmless_primal)
        self.primal_allowance += ROUNDING * (1.0 + self.point.largest_value)
        self.dual_allowance = INEXACTNESS * max(self.point.dual_norm, harmless_dual)
        self.dual_allowance += ROUNDING * (1.0 + self.point.largest_gradient)

    def solve(self, d: Direction) -> None:
        """Complete a direction from its `complementarity`."""
        with cython.nogil:
            self.form_right_side(d)
            self.solve_and_refine(d)
            self.recover_bounds(d)
        work = self.vector_work + self.solves * self.ldl.solve_work + (self.solves - 1) * self.product_work
        running_clock().work += work
        checkpoint_after(work)

    def form_right_side(self, d: Direction) -> None:
        """d.z is left holding the dz of a step that changes no value."""
        self.rhs[:] = 0.0
        for b in range(self.point.bounds):
            d.z[b] = self.weight[b] * (
                d.complementarity[b] * self.inverse_z[b] - self.point.bound_residual[b]
            )
            self.rhs[self.point.item[b]] += self.point.sign[b] * d.z[b]
        for e in range(self.point.equalities):
            self.rhs[self.point.equal[e]] = self.point.equality_residual[e] / self.delta
        for j in range(self.point.n):
            self.rhs[j] -= self.point.dual_residual[j]
        for k in range(self.point.n, self.point.size):
            self.rhs[k] *= self.added[k]

    def solve_and_refine(self, d: Direction) -> None:
        d.unknowns[:] = 0.0
        self.ldl.add_solution(self.rhs, d.unknowns)
        self.solves = 1
        d.error = self.measure_residual(d)
        previous = inf
        while 1.0 < d.error < CONVERGING * previous and self.solves <= MOST_REFINEMENTS:
            previous = d.error
            self.ldl.add_solution(self.residual, d.unknowns)
            self.solves += 1
            d.error = self.measure_residual(d)

    def measure_residual(self, d: Direction) -> float:
        """Return its size over the allowance. What rounding the right-hand side explains is not counted."""
        worst: float = 0.0
        for k in range(self.point.size):
            total = self.rhs[k] - self.diagonal[k] * d.unknowns[k]
            for e in range(self.matrix.start[k], self.matrix.start[k + 1]):
                total -= self.matrix.value[e] * d.unknowns[self.matrix.index[e]]
            self.residual[k] = total
            allowance = self.dual_allowance if k < self.point.n else self.primal_allowance
            allowance += ROUNDING * abs(self.rhs[k])
            if not abs(total) <= worst * allowance:
                worst = abs(total) / allowance
        return worst

    def recover_bounds(self, d: Direction) -> None:
        """dt and dz, and how far they lead."""
        primal_rate: float = 0.0
        dual_rate: float = 0.0
        d.primal_blocker, d.dual_blocker = -1, -1
        for b in range(self.point.bounds):
            k = self.point.item[b]
            change = d.unknowns[k] if k < self.point.n else self.rhs[k] + self.added[k] * d.unknowns[k]
            dz = d.z[b] - self.weight[b] * self.point.sign[b] * change
            dt = (d.complementarity[b] - self.point.t[b] * dz) * self.inverse_z[b]
            d.t[b], d.z[b] = dt, dz
            if -dt > primal_rate * self.point.t[b]:
                primal_rate = -dt / self.point.t[b]
                d.primal_blocker = b
            if -dz > dual_rate * self.point.z[b]:
                dual_rate = -dz * self.inverse_z[b]
                d.dual_blocker = b
        d.primal_step = 1.0 / primal_rate if primal_rate > 0.0 else inf
        d.dual_step = 1.0 / dual_rate if dual_rate > 0.0 else inf

    def move(self, d: Direction, primal: float, dual: float) -> None:
        for j in range(self.point.n):
            self.point.values[j] += primal * d.unknowns[j]
        for e in range(self.point.equalities):
            k = self.point.equal[e]
            if k < self.point.n:
                self.point.y[e] += dual * (self.point.equality_residual[e] - d.unknowns[k]) / self.delta
            else:
                self.point.y[e] -= dual * d.unknowns[k]
        for b in range(self.point.bounds):
            t = self.point.t[b] + primal * d.t[b]
            z = self.point.z[b] + dual * d.z[b]
            self.point.trend[b] = (z * self.inverse_z[b]) * (self.point.t[b] / t)
            self.point.t[b], self.point.z[b] = t, z
