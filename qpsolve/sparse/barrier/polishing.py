"""An active-set method on the sparse KKT factor, which changes many constraints at each iteration.

Each iteration solves the problem with the working set as equalities, then adds the bounds that are
violated and drops those whose multipliers have the wrong sign. The factor is regularized, but only
preconditions: refinement is against the true equations, starting from the point at hand. So where
constraints are dependent, or the Hessian is singular, multipliers and values move as little as they can.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.model.problem import Problem
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, active_bounds, has_its_bound, optimal_signs
from qpsolve.sparse.barrier.kkt import KKT, balance_of

LEAST_REGULARIZATION, MOST_REGULARIZATION = 1e-11, 1e-7
UNUSABLE = 1e-5  # relative residual of a solve
SOLVED = 1e-14  # relative residual at which refinement stops
CONSISTENT = 1e-11  # ... and above which the working set's equations count as having no solution
FAULT = 1e-11  # relative violation, or wrong multiplier, that changes the working set
MOST_REFINEMENTS, MOST_KRYLOV_STEPS = 8, 25


class Polishing:
    def __init__(self, problem: Problem, kkt: KKT, x: Floats, y: Floats, states: Ints) -> None:
        self.problem, self.kkt, self.n = problem, kkt, problem.n
        lower, upper = problem.all_lower, problem.all_upper
        usable = has_its_bound(states, lower, upper)
        self.states = as_ints(np.where(lower == upper, FIXED, np.where(usable, states, BASIC)))
        self.point = np.concatenate((x, -y))  # the unknowns of the KKT system
        self.magnitudes = abs(kkt.matrix)
        self.error, self.regularization = np.inf, LEAST_REGULARIZATION
        self.balance = balance_of(problem.with_rows(x), np.append(y, 0.0))

    def solve(self) -> None:
        """Minimize on the working set."""
        problem, n, active = self.problem, self.n, self.states != BASIC
        self.targets = np.where(active, active_bounds(self.states, problem.all_lower, problem.all_upper), 0.0)
        self.live: Mask = np.concatenate((~active[:n], active[n:]))
        self.point = np.where(self.live, self.point, np.concatenate((self.targets[:n], np.zeros(problem.m))))
        self.rhs = np.concatenate((-problem.c, self.targets[n:]))
        self.factorize()
        self.terms = self.sizes(self.point)
        residual, self.error = self.residual(self.point)
        for _ in range(MOST_REFINEMENTS):
            if self.error <= SOLVED:
                break
            trial = self.point + self.kkt.ldl.solve(residual)
            self.terms = self.sizes(trial) if self.error > 1e-6 else self.terms
            previous, self.point, (residual, self.error) = self.error, trial, self.residual(trial)
            if not self.error < 0.3 * previous:
                break
        if self.error > SOLVED:
            self.accelerate(residual)
        whole = self.times(self.point)
        self.values = np.where(active, self.targets, np.concatenate((self.point[:n], whole[n:])))
        self.multipliers = np.concatenate((problem.c + whole[:n], -self.point[n:])) * active

    def factorize(self) -> None:
        """With the least regularization that leaves the factors accurate."""
        probe = np.sin(np.arange(1.0, len(self.live) + 1)) * self.live
        while True:
            self.rho, delta = self.regularization * self.balance, self.regularization / self.balance
            added = np.where(self.live, np.where(self.kkt.sign > 0, self.rho, delta), 1.0)
            self.kkt.factorize(added, self.live)
            if self.regularization >= 0.9 * MOST_REGULARIZATION:
                return
            if (
                not self.kkt.ldl.regularized_pivots
                and self.kkt.solve(self.times(probe) * self.live, 1.0)[1] <= UNUSABLE
            ):
                return
            self.regularization *= 100

    def times(self, vector: Floats) -> Floats:
        return vector @ self.kkt.matrix + self.kkt.curvature * vector

    def sizes(self, point: Floats) -> Floats:
        return 1 + np.abs(self.rhs) + np.abs(point) @ self.magnitudes + self.kkt.curvature * np.abs(point)

    def residual(self, point: Floats) -> tuple[Floats, float]:
        residual = (self.rhs - self.times(point)) * self.live
        return residual, np.abs(residual / self.terms).max()

    def accelerate(self, residual: Floats) -> None:
        """Conjugate residuals (GCR), for the few eigenvalues that lie below the regularization."""
        point, scaled = self.point, residual / self.terms
        directions: list[tuple[Floats, Floats]] = []
        best = self.error
        for step in range(MOST_KRYLOV_STEPS):
            checkpoint()
            direction = self.kkt.ldl.solve(scaled * self.terms)
            image = self.times(direction) * self.live / self.terms
            for earlier, earlier_image in directions:
                overlap = earlier_image @ image
                direction, image = direction - overlap * earlier, image - overlap * earlier_image
            length = np.linalg.norm(image)
            if not length > 0:
                break
            directions.append((direction / length, image / length))
            gain = scaled @ image / length**2
            point, scaled = point + gain * direction, scaled - gain * image
            estimate = np.abs(scaled).max()
            best = min(best, estimate)
            if estimate <= 0.1 * SOLVED or (step >= 3 and best > 0.5 * self.error):
                break
        error = self.residual(point)[1]
        if error < 0.1 * self.error:
            self.point, self.error = point, error

    def faults(self) -> tuple[Mask, Mask, Mask]:
        """Items below their bounds, above them, and held with the wrong sign."""
        problem, n = self.problem, self.n
        room = FAULT * np.concatenate((1 + np.abs(self.values[:n]), self.terms[n:]))
        noise = FAULT * np.concatenate((self.terms[:n], np.ones(problem.m)))
        below, above = self.values < problem.all_lower - room, self.values > problem.all_upper + room
        return below, above, optimal_signs(self.states) * self.multipliers < -noise

    def change(self, below: Mask, above: Mask, wrong: Mask) -> None:
        self.states[below], self.states[above], self.states[wrong] = AT_LOWER, AT_UPPER, BASIC

    def has_flat_direction(self) -> bool:
        """Whether the minimum on the working set is not unique: only ρ then resists some force."""
        force = np.sin(np.arange(1.0, len(self.point) + 1)) * self.live
        force[self.n :] = 0.0
        for _ in range(2):
            force[: self.n] = self.rho * self.kkt.ldl.solve(force)[: self.n]
        return bool(np.abs(force).max() > 1e-3)
