"""The iteration of a regularized primal-dual barrier method: a predictor, correctors, and a step.

Mehrotra (1992), "On the implementation of a primal-dual interior point method".
Gondzio (1996), "Multiple centrality corrections in a primal-dual method for linear programming".
"""

import cython

from qpsolve.linalg.clock import running_clock
from qpsolve.model.problem import Problem
from qpsolve.sparse.barrier.blending import Blender
from qpsolve.sparse.barrier.kkt import KKT
from qpsolve.sparse.barrier.newton import Direction, Newton
from qpsolve.sparse.barrier.point import Point
from qpsolve.sparse.barrier.regularization import Regularization

# Mehrotra's starting point
START_SHIFT = 1.5  # times the most negative element
LEAST_START_PRODUCT = 1e-2  # keeps the second shift positive where tᵀz vanishes
START_SUM_GUARD = 1e-1  # keeps it finite where t or z does

# Multipliers that start far too small show in short primal steps, at an infeasible point, that gain nothing.
SHORT_STEP = 0.25
INFEASIBLE = 1e-8
NO_GAIN = 0.8  # the share of the products that such a step leaves
MOST_SHORT_STEPS = 3  # in a row, before the multipliers are inflated
INFLATION = 30.0
MOST_INFLATIONS = 2

# Gondzio's correctors
MOST_CORRECTORS = 5
REACH = 0.2  # by how much each aims to lengthen the steps
LEAST_GAIN = 0.02  # in their sum, which earns another
CENTRAL = 10.0  # products within this factor of their target are left alone
LONG_STEP = 0.9  # which needs no corrector

# Mehrotra's rule for the step
SHORTEST_SHARE = 0.95  # of the way to the nearest bound
LONGEST_SHARE = 0.99999
BLOCKING_PRODUCT = 0.01  # of the mean, which is left to the product that limits the step


class Barrier:
    def __init__(self, problem: Problem, kkt: KKT) -> None:
        """The problem is scaled, and its matrices are sparse."""
        point: Point = Point(problem)
        self.point = point
        self.newton = Newton(point, kkt)
        self.regularization = Regularization(point)
        self.blender = Blender(point)
        self.direction = Direction(point.size, point.bounds)
        self.trial = Direction(point.size, point.bounds)  # a corrected one, until it is accepted
        self.step = 0.0  # the shorter of the last primal and dual steps
        self.short_steps = 0  # in a row
        self.inflations = 0

        # One more corrector is tried each time that a factorization costs twice as many directions.
        self.correctors = 1
        directions = kkt.ldl.factorization_work / (kkt.ldl.solve_work + self.newton.vector_work)
        while self.correctors < MOST_CORRECTORS and directions > 2 << self.correctors:
            self.correctors += 1

    def start(self) -> None:
        """Mehrotra's point: a least-squares step towards the bounds, shifted to be positive."""
        point = self.point
        for b in range(point.bounds):
            point.t[b] = max(point.bound_residual[b] + point.t[b], 1.0)
            point.z[b] = 1.0 / point.t[b]
        point.measure()
        self.predict()
        self.newton.move(self.direction, 1.0, 1.0)
        t_shift: float = 0.0
        z_shift: float = 0.0
        for b in range(point.bounds):
            t_shift = max(t_shift, -START_SHIFT * point.t[b])
            z_shift = max(z_shift, -START_SHIFT * point.z[b])
        product: float = 0.0
        t_sum: float = 0.0
        z_sum: float = 0.0
        for b in range(point.bounds):
            product += (point.t[b] + t_shift) * (point.z[b] + z_shift)
            t_sum += point.t[b] + t_shift
            z_sum += point.z[b] + z_shift
        product = max(product, LEAST_START_PRODUCT)
        t_shift += product / (2.0 * z_sum + START_SUM_GUARD)
        z_shift += product / (2.0 * t_sum + START_SUM_GUARD)
        for b in range(point.bounds):
            point.t[b] += t_shift
            point.z[b] += z_shift
            point.trend[b] = 1.0
        point.measure()

    def iterate(self) -> None:
        if self.short_steps == MOST_SHORT_STEPS and self.inflations < MOST_INFLATIONS:
            self.inflate()
        self.predict()
        if self.point.bounds:
            target = self.correct()
            for _ in range(self.correctors):
                if not self.recentre(target):
                    break
        with cython.nogil:
            self.take_step()
            self.regularization.after_step(self.direction, self.step)
        running_clock().work += 2 * self.newton.vector_work

    def inflate(self) -> None:
        for b in range(self.point.bounds):
            self.point.z[b] *= INFLATION
        self.point.measure()
        self.short_steps = 0
        self.inflations += 1

    def predict(self) -> None:
        """The direction to zero products. More regularization is tried until the factors are accurate."""
        for b in range(self.point.bounds):
            self.direction.complementarity[b] = -self.point.t[b] * self.point.z[b]
        while True:
            self.regularization.divide()
            self.newton.factorize(self.regularization.rho, self.regularization.delta)
            self.newton.solve(self.direction)
            if not self.regularization.rises_for(self.direction.error):
                return

    def correct(self) -> float:
        """Mehrotra's corrector. Return the product that it aims at."""
        d = self.direction
        shrinkage: float = self.mean_product(min(d.primal_step, 1.0), min(d.dual_step, 1.0)) / self.point.mu
        target: float = min(shrinkage * shrinkage * shrinkage, 1.0) * self.point.mu
        for b in range(self.point.bounds):
            d.complementarity[b] += target - d.t[b] * d.z[b]
        self.newton.solve(d)
        return target

    def recentre(self, target: float) -> bool:
        """Gondzio's corrector, for the products that a longer step would leave far from the target.

        Return whether it gained enough to try another.
        """
        d = self.direction
        primal: float = min(d.primal_step, 1.0)
        dual: float = min(d.dual_step, 1.0)
        if min(primal, dual) >= LONG_STEP:
            return False
        longer_primal: float = min(primal + REACH, 1.0)
        longer_dual: float = min(dual + REACH, 1.0)
        low, high = target / CENTRAL, target * CENTRAL
        for b in range(self.point.bounds):
            product = (self.point.t[b] + longer_primal * d.t[b]) * (self.point.z[b] + longer_dual * d.z[b])
            correction: float = max(min(max(product, low), high) - product, -high)
            self.trial.complementarity[b] = d.complementarity[b] + correction
        self.newton.solve(self.trial)
        with cython.nogil:
            self.blender.blend(self.direction, self.trial)
        gain: float = min(self.trial.primal_step, 1.0) - primal + min(self.trial.dual_step, 1.0) - dual
        if gain > 0.0:
            self.direction, self.trial = self.trial, d
        return gain >= LEAST_GAIN

    def mean_product(self, primal: float, dual: float) -> float:
        """Of t z, after these steps."""
        total: float = 0.0
        for b in range(self.point.bounds):
            t: float = self.point.t[b] + primal * self.direction.t[b]
            total += t * (self.point.z[b] + dual * self.direction.z[b])
        return total / max(self.point.bounds, 1)

    def take_step(self) -> None:
        full_primal: float = min(self.direction.primal_step, 1.0)
        full_dual: float = min(self.direction.dual_step, 1.0)
        wanted: float = BLOCKING_PRODUCT * self.mean_product(full_primal, full_dual)
        primal: float = 1.0
        dual: float = 1.0
        b = self.direction.primal_blocker
        if b >= 0:
            product = self.point.t[b] * (self.point.z[b] + full_dual * self.direction.z[b])
            primal = min(self.direction.primal_step * share_of_step(wanted, product), 1.0)
        b = self.direction.dual_blocker
        if b >= 0:
            product = self.point.z[b] * (self.point.t[b] + full_primal * self.direction.t[b])
            dual = min(self.direction.dual_step * share_of_step(wanted, product), 1.0)
        previous_mu = self.point.mu
        self.newton.move(self.direction, primal, dual)
        self.point.measure()
        self.step = min(primal, dual)
        is_idle: bool = self.point.mu > NO_GAIN * previous_mu and self.point.primal_error > INFEASIBLE
        self.short_steps = self.short_steps + 1 if primal < SHORT_STEP and is_idle else 0


def share_of_step(wanted: float, product: float) -> float:
    """The share of the way to its bound at which a product falls to what is wanted, within limits."""
    if not product > wanted:
        return SHORTEST_SHARE
    return min(max(1.0 - wanted / product, SHORTEST_SHARE), LONGEST_SHARE)
