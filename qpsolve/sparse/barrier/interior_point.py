"""A regularized primal-dual barrier method with Mehrotra's corrector, to find the active set of a QP.

v = (x, Ax). Each finite bound b of an inequality has a slack t ≈ sign × (v - b) and a multiplier z, both
positive; an equality has a free multiplier. λ gathers them by item. The Newton equations reduce to

    dλ = h - D dv        (H + ρ) dx - dλ_x - Aᵀ dλ_rows = -(dual residual)

with D = Σ 1 / (t/z + δ), or 1/δ for an equality. ρ and δ only damp the step, as in the proximal method
of multipliers: residuals are always those of the true problem, so nothing of them stays in the limit.
"""

import copy
from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.model.problem import Problem
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED
from qpsolve.sparse.barrier.kkt import KKT, balance_of

FIRST_REGULARIZATION, LEAST_REGULARIZATION = 1e-8, 1e-15
TO_BOUNDARY = 0.995  # the share of the way to the nearest bound that a step may go
PATIENCE = 20  # iterations without a better error or infeasibility
STEP_ACCURACY, UNUSABLE = 1e-8, 1e-6  # relative residuals of a linear solve


class Direction(NamedTuple):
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
        self.problem, self.kkt, self.n, self.size = problem, kkt, problem.n, kkt.size
        lower, upper = problem.all_lower, problem.all_upper
        self.equal = np.flatnonzero(lower == upper)
        below, above = (np.flatnonzero(np.isfinite(b) & (lower < upper)) for b in (lower, upper))
        self.item, self.bound = np.concatenate((below, above)), np.concatenate((lower[below], upper[above]))
        self.sign, self.target = np.repeat((1.0, -1.0), (len(below), len(above))), lower[self.equal]
        self.x, self.y = np.clip(0.0, problem.lower, problem.upper), np.zeros(len(self.equal))
        self.t = self.z = self.previous_t = self.previous_z = np.ones(len(self.item))
        self.regularization, self.floor, self.step = FIRST_REGULARIZATION, LEAST_REGULARIZATION, 0.0
        self.balance = 1.0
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
            t, z = t + max(-1.5 * t.min(), 0.0), z + max(-1.5 * z.min(), 0.0)
            product = max(t @ z, 1e-2)
            self.t, self.z = t + product / (2 * z.sum() + 1e-1), z + product / (2 * t.sum() + 1e-1)
        self.measure()

    def measure(self) -> None:
        """The residuals, and `error`, the worst of them and of the gap in relative terms."""
        problem, n = self.problem, self.n
        self.values, gradient = problem.with_rows(self.x), problem.gradient(self.x)
        self.multipliers = self.by_item(self.sign * self.z, self.y)
        pulled = self.multipliers[n:] @ problem.A
        self.dual = gradient - self.multipliers[:n] - pulled
        self.primal = self.sign * (self.values[self.item] - self.bound) - self.t
        self.missing = self.target - self.values[self.equal]
        self.objective = float(self.x @ (gradient + problem.c)) / 2
        self.mu = float(self.t @ self.z) / max(len(self.t), 1)
        self.infeasibility = max(largest(self.primal / (1 + self.t)), largest(self.missing))
        self.dual_norm = largest(self.dual)
        gap = self.t @ self.z + abs(self.z @ self.primal) + abs(self.y @ self.missing)
        errors = (
            self.infeasibility / (1 + largest(self.values)),
            self.dual_norm / (1 + max(largest(gradient), largest(pulled))),
            gap / (1 + abs(self.objective)),
        )
        self.error = float(np.max(errors))  # which passes a NaN on

    def by_item(self, on_bounds: Floats, on_equalities: Floats | float) -> Floats:
        total = np.bincount(self.item, on_bounds, self.size).astype(float, copy=False)
        total[self.equal] = on_equalities
        return total

    def factorize(self) -> None:
        self.balance = balance_of(self.values, self.multipliers)
        self.delta = delta = self.regularization / self.balance
        self.weight = 1 / (self.t / self.z + delta)
        self.D = self.by_item(self.weight, 1 / delta) + 1e-30
        top, bottom = self.D[: self.n] + self.regularization * self.balance, 1 / self.D[self.n :]
        self.kkt.factorize(np.concatenate((top, bottom)))

    def direction(self, complementarity: Floats) -> Direction:
        """The Newton step that changes each t z by this much."""
        n, delta = self.n, self.delta
        wanted = complementarity / self.z - self.primal
        h = self.by_item(self.sign * self.weight * wanted, self.missing / delta)
        rhs = np.concatenate((h[:n] - self.dual, h[n:] / self.D[n:]))
        step, self.solve_error = self.kkt.solve(rhs, STEP_ACCURACY)
        change = np.concatenate((step[:n], (h[n:] + step[n:]) / self.D[n:]))
        dz = self.weight * (wanted - self.sign * change[self.item])
        dy = np.where(self.equal < n, (self.missing - step[self.equal]) / delta, -step[self.equal])
        return Direction(step[:n], dy, (complementarity - self.t * dz) / self.z, dz)

    def iterate(self) -> None:
        products = self.t * self.z
        d = self.predictor(products)
        primal, dual = self.steps(d, 1.0)
        if len(products):
            shrinkage = (self.t + primal * d.t) @ (self.z + dual * d.z) / products.sum()
            target = min(shrinkage**3, 1.0) * self.mu
            d = self.direction(target - products - d.t * d.z)
            primal, dual = self.steps(d, TO_BOUNDARY)
        self.previous_t, self.previous_z, self.step = self.t, self.z, min(primal, dual)
        self.x, self.t = self.x + primal * d.x, self.t + primal * d.t
        self.y, self.z = self.y + dual * d.y, self.z + dual * d.z
        self.regularization = max(self.floor, self.regularization * min(max(0.1, 1 - self.step), 0.5))
        self.measure()

    def predictor(self, products: Floats) -> Direction:
        """The step to zero products. More regularization is tried until the factors are accurate."""
        while True:
            self.factorize()
            d = self.direction(-products)
            is_accurate = self.solve_error <= UNUSABLE and not self.kkt.ldl.regularized_pivots
            if is_accurate or self.regularization >= FIRST_REGULARIZATION:
                return d
            self.regularization *= 100
            self.floor = min(10 * self.floor, FIRST_REGULARIZATION)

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
        self.barrier, self.best = barrier, copy.copy(barrier)
        self.error = self.infeasibility = np.inf
        self.waited = 0

    def note(self) -> None:
        barrier = self.barrier
        self.waited += 1
        if barrier.error < self.best.error:
            self.best = copy.copy(barrier)
        if barrier.error < 0.8 * self.error:
            self.error, self.waited = barrier.error, 0
        if barrier.infeasibility < 0.8 * self.infeasibility:
            self.infeasibility = barrier.infeasibility if barrier.infeasibility > 1e-15 else 0.0
            self.waited = 0

    @property
    def has_stalled(self) -> bool:
        patience = PATIENCE if self.best.error > 1e-7 else PATIENCE // 4
        return self.waited >= patience or not self.barrier.error < np.inf
