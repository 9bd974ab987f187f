"""A regularized primal-dual barrier method with Mehrotra's corrector, to find the active set of a QP.

v = (x, Ax). Each finite bound b of an inequality has a slack t ≈ sign × (v - b) and a multiplier z, both
positive; an equality has a free multiplier. λ gathers them by item. The Newton equations reduce to

    dλ = h - D dv        (H + ρ) dx - dλ_x - Aᵀ dλ_rows = -(dual residual)

with D = Σ 1 / (t/z + δ), or 1/δ for an equality. ρ and δ only damp the step, as in the proximal method
of multipliers: residuals are always those of the true problem, so nothing of them stays in the limit.

Mehrotra (1992), "On the implementation of a primal-dual interior point method".
Friedlander and Orban (2012), "A primal-dual regularized interior-point method for convex quadratic programs".
El-Bakry, Tapia and Zhang (1994), "A study of indicators for identifying zero variables in interior-point
methods".
"""

import copy
from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.model.problem import Problem
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED
from qpsolve.sparse.barrier.kkt import KKT, balance_of

TO_BOUNDARY = 0.995  # the share of the way to the nearest bound that a step may go
STEP_ACCURACY = 1e-8  # the relative residual to which a linear solve is refined
UNUSABLE = 1e-6  # one above this asks for more regularization
SMALLEST_D = 1e-30  # keeps 1 / D finite for a free row

# The regularization falls with each step, and rises when the factors are inaccurate.
FIRST_REGULARIZATION = 1e-8
LEAST_REGULARIZATION = 1e-15
FASTEST_DECAY = 0.1  # the factor on it after a full step
SLOWEST_DECAY = 0.5  # and after a short one
REGULARIZATION_GROWTH = 100
FLOOR_GROWTH = 10  # its floor rises too, so that it does not keep falling back to where it failed

# Mehrotra's starting point
START_SHIFT = 1.5  # times the most negative element
LEAST_START_PRODUCT = 1e-2  # keeps the second shift positive where tᵀz vanishes
START_SUM_GUARD = 1e-1  # keeps it finite where t or z does

# Stall detection
PROGRESS = 0.8  # the factor by which the error or the infeasibility must fall
PATIENCE = 20  # iterations without that
SMALL_ERROR = 1e-7  # from which the point is worth polishing, and waiting gains less
PATIENCE_AT_SMALL_ERROR = 5
NO_INFEASIBILITY = 1e-15  # below this, a fall is only rounding


class Direction(NamedTuple):
    """The changes in `Barrier`'s fields of the same names."""

    x: Floats
    y: Floats
    t: Floats
    z: Floats


def largest(values: Floats) -> float:
    return np.abs(values).max(initial=0.0)


def longest_step(values: Floats, change: Floats) -> float:
    steepest = (change / values).min(initial=0.0)
    return -1 / steepest if steepest < 0 else np.inf


class Barrier:
    def __init__(self, problem: Problem, kkt: KKT) -> None:
        """The problem is scaled, and its matrices are sparse."""
        self.problem = problem
        self.kkt = kkt
        self.n = problem.n
        self.size = kkt.size
        lower, upper = problem.all_lower, problem.all_upper

        # By equality
        self.equal = np.flatnonzero(lower == upper)  # its index in v
        self.target = lower[self.equal]
        self.y = np.zeros(len(self.equal))  # its multiplier

        # By finite bound of an inequality
        with_lower = np.flatnonzero(np.isfinite(lower) & (lower < upper))
        with_upper = np.flatnonzero(np.isfinite(upper) & (lower < upper))
        self.item = np.concatenate((with_lower, with_upper))  # its index in v
        self.bound = np.concatenate((lower[with_lower], upper[with_upper]))
        self.sign = np.repeat((1.0, -1.0), (len(with_lower), len(with_upper)))
        self.t = np.ones(len(self.item))
        self.z = np.ones(len(self.item))
        self.previous_t, self.previous_z = self.t, self.z

        self.x = np.clip(0.0, problem.lower, problem.upper)
        self.step = 0.0  # the shorter of the last primal and dual steps
        self.regularization = FIRST_REGULARIZATION
        self.floor = LEAST_REGULARIZATION  # below which it does not fall
        self.balance = 1.0  # ρ = regularization × balance, δ = regularization / balance
        self.measure()

    def start(self) -> None:
        """Mehrotra's point: a least-squares step towards the bounds, shifted to be positive."""
        self.t = np.maximum(self.sign * (self.values[self.item] - self.bound), 1.0)
        self.z = 1 / self.t
        self.measure()
        self.factorize()
        direction = self.direction(-self.t * self.z)
        self.x, self.y = self.x + direction.x, self.y + direction.y
        if len(self.item):
            t, z = self.t + direction.t, self.z + direction.z
            t = t + max(-START_SHIFT * t.min(), 0.0)
            z = z + max(-START_SHIFT * z.min(), 0.0)
            product = max(t @ z, LEAST_START_PRODUCT)
            self.t = t + product / (2 * z.sum() + START_SUM_GUARD)
            self.z = z + product / (2 * t.sum() + START_SUM_GUARD)
        self.measure()

    def measure(self) -> None:
        """The residuals, and `error`, the worst of them and of the gap in relative terms."""
        problem = self.problem
        n = self.n
        gradient = problem.gradient(self.x)
        self.values = problem.with_rows(self.x)  # v
        self.multipliers = self.by_item(self.sign * self.z, self.y)  # λ
        row_terms = self.multipliers[n:] @ problem.A
        self.dual_residual = gradient - self.multipliers[:n] - row_terms
        self.bound_residual = self.sign * (self.values[self.item] - self.bound) - self.t
        self.equality_residual = self.target - self.values[self.equal]
        self.objective = float(self.x @ (gradient + problem.c)) / 2
        self.mu = float(self.t @ self.z) / max(len(self.t), 1)
        self.infeasibility = max(largest(self.bound_residual / (1 + self.t)), largest(self.equality_residual))
        self.dual_norm = largest(self.dual_residual)
        gap = self.t @ self.z + abs(self.z @ self.bound_residual) + abs(self.y @ self.equality_residual)
        errors = (
            self.infeasibility / (1 + largest(self.values)),
            self.dual_norm / (1 + max(largest(gradient), largest(row_terms))),
            gap / (1 + abs(self.objective)),
        )
        self.error = float(np.max(errors))  # which passes a NaN on

    def by_item(self, on_bounds: Floats, on_equalities: Floats | float) -> Floats:
        total = np.bincount(self.item, on_bounds, self.size).astype(float, copy=False)
        total[self.equal] = on_equalities
        return total

    def factorize(self) -> None:
        self.balance = balance_of(self.values, self.multipliers)
        self.delta = self.regularization / self.balance
        self.weight = 1 / (self.t / self.z + self.delta)  # each bound's term in D
        self.D = self.by_item(self.weight, 1 / self.delta) + SMALLEST_D
        top = self.D[: self.n] + self.regularization * self.balance
        bottom = 1 / self.D[self.n :]
        self.kkt.factorize(np.concatenate((top, bottom)))

    def direction(self, complementarity: Floats) -> Direction:
        """The Newton step that changes each t z by this much."""
        n = self.n
        wanted = complementarity / self.z - self.bound_residual
        h = self.by_item(self.sign * self.weight * wanted, self.equality_residual / self.delta)
        rhs = np.concatenate((h[:n] - self.dual_residual, h[n:] / self.D[n:]))
        step, self.solve_error = self.kkt.solve(rhs, STEP_ACCURACY)
        dv = np.concatenate((step[:n], (h[n:] + step[n:]) / self.D[n:]))
        dz = self.weight * (wanted - self.sign * dv[self.item])
        dy_if_variable = (self.equality_residual - step[self.equal]) / self.delta
        dy = np.where(self.equal < n, dy_if_variable, -step[self.equal])
        return Direction(x=step[:n], y=dy, t=(complementarity - self.t * dz) / self.z, z=dz)

    def iterate(self) -> None:
        products = self.t * self.z
        d = self.predictor(products)
        primal, dual = self.steps(d, 1.0)
        if len(products):
            shrinkage = (self.t + primal * d.t) @ (self.z + dual * d.z) / products.sum()
            centering = min(shrinkage**3, 1.0)
            d = self.direction(centering * self.mu - products - d.t * d.z)  # the corrector
            primal, dual = self.steps(d, TO_BOUNDARY)
        self.previous_t, self.previous_z = self.t, self.z
        self.step = min(primal, dual)
        self.x, self.t = self.x + primal * d.x, self.t + primal * d.t
        self.y, self.z = self.y + dual * d.y, self.z + dual * d.z
        decay = min(max(FASTEST_DECAY, 1 - self.step), SLOWEST_DECAY)
        self.regularization = max(self.floor, self.regularization * decay)
        self.measure()

    def predictor(self, products: Floats) -> Direction:
        """The step to zero products. More regularization is tried until the factors are accurate."""
        while True:
            self.factorize()
            d = self.direction(-products)
            is_accurate = self.solve_error <= UNUSABLE and not self.kkt.ldl.regularized_pivots
            if is_accurate or self.regularization >= FIRST_REGULARIZATION:
                return d
            self.regularization *= REGULARIZATION_GROWTH
            self.floor = min(FLOOR_GROWTH * self.floor, FIRST_REGULARIZATION)

    def steps(self, d: Direction, share: float) -> tuple[float, float]:
        return min(1.0, share * longest_step(self.t, d.t)), min(1.0, share * longest_step(self.z, d.z))

    def states(self) -> Ints:
        """Tapia's test: a bound is active if its slack is below its multiplier, and falling faster."""
        trend = (self.z / self.previous_z) / (self.t / self.previous_t)
        active = self.z * trend**2 > self.balance * self.t
        states = np.full(self.size, BASIC)
        order = np.argsort(-self.t[active])  # where both bounds look active, the nearer is written last
        states[self.item[active][order]] = np.where(self.sign[active][order] > 0, AT_LOWER, AT_UPPER)
        states[self.equal] = FIXED
        return as_ints(states)


class StallDetection:
    """Keeps the barrier method's best point, and tells when it has stopped getting anywhere."""

    def __init__(self, barrier: Barrier) -> None:
        self.barrier = barrier
        self.best = copy.copy(barrier)  # shallow, since the method never changes an array in place
        self.error = np.inf  # these two as they were when each last made progress
        self.infeasibility = np.inf
        self.waited = 0  # iterations since either did

    def update(self) -> None:
        barrier = self.barrier
        self.waited += 1
        if barrier.error < self.best.error:
            self.best = copy.copy(barrier)
        if barrier.error < PROGRESS * self.error:
            self.error = barrier.error
            self.waited = 0
        if barrier.infeasibility < PROGRESS * self.infeasibility:
            self.infeasibility = barrier.infeasibility if barrier.infeasibility > NO_INFEASIBILITY else 0.0
            self.waited = 0

    @property
    def has_stalled(self) -> bool:
        stall_iterations = PATIENCE if self.best.error > SMALL_ERROR else PATIENCE_AT_SMALL_ERROR
        return self.waited >= stall_iterations or not self.barrier.error < np.inf
