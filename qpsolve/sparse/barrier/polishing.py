"""Polishing: an active-set method on the sparse KKT factor, which changes many constraints at a time.

Each iteration solves the problem with the working set as equalities, then adds the bounds that are
violated and drops those whose multipliers have the wrong sign. The factor is regularized, but only
preconditions: refinement is against the true equations, starting from the point at hand. So where
constraints are dependent, or the Hessian is singular, multipliers and values move as little as they can.

One solve is the polishing of Stellato, Banjac, Goulart, Bemporad and Boyd (2020), "OSQP: an operator
splitting solver for quadratic programs". The changes are those of Hintermüller, Ito and Kunisch (2002),
"The primal-dual active set strategy as a semismooth Newton method".
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.model.problem import Problem
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, has_its_bound
from qpsolve.sparse.barrier.equations import Equations
from qpsolve.sparse.barrier.kkt import KKT, balance_of

LEAST_REGULARIZATION = 1e-11
MOST_REGULARIZATION = 1e-7
NEARLY = 0.9  # repeated growth reaches the most only to within rounding
REGULARIZATION_GROWTH = 100  # while the factors are inaccurate
UNUSABLE = 1e-5  # the relative residual of a solve that shows them to be so
FAULT = 1e-11  # relative violation, or wrong multiplier, that changes the working set
FLAT_SHARE = 1e-3  # of a force: if ρ alone resists more, there is a direction without curvature

# Iterative refinement
MOST_REFINEMENTS = 8
SOLVED = 1e-14  # the relative residual at which it stops
CONVERGING = 0.3  # it goes on while a step leaves less than this share of the residual

# The Krylov method that follows it
MOST_KRYLOV_STEPS = 25
KRYLOV_TARGET = 0.1 * SOLVED  # for its estimate of the residual, which runs below the true one
KRYLOV_PATIENCE = 3  # steps after the first, by which it must have halved the residual
KRYLOV_GAIN = 0.1  # its point is taken only if it leaves less than this share of the residual


def probe_on(live: Floats) -> Floats:
    """A vector without a pattern, the same in every run, and zero on the items that are not live."""
    return np.sin(np.arange(1.0, len(live) + 1)) * live


class Polishing:
    def __init__(self, problem: Problem, kkt: KKT, x: Floats, y: Floats, states: Ints) -> None:
        self.kkt = kkt
        self.n = problem.n
        self.states = states  # BASIC if not in the working set
        self.retarget(problem)
        self.factorized = b""  # the items that were live at the last factorization
        self.point = np.concatenate((x, -y))  # the unknowns of the KKT system
        self.equations = Equations(kkt.matrix, kkt.curvature, self.n, self.point)
        self.live = np.asarray(self.equations.live)  # 1 for the free variables and the active rows
        self.residual = np.asarray(self.equations.residual)
        self.terms = np.asarray(self.equations.terms)
        self.probes_every_factor = True  # otherwise only the first, and the rest get its regularization
        self.error = np.inf  # the largest residual, relative to its terms
        self.regularization = LEAST_REGULARIZATION
        self.balance = balance_of(problem.with_rows(x), np.append(y, 0.0))

    def retarget(self, problem: Problem) -> None:
        """Go on with other costs and bounds."""
        self.problem = problem
        lower, upper = problem.all_lower, problem.all_upper
        states = np.where(has_its_bound(self.states, lower, upper), self.states, BASIC)
        self.states = as_ints(np.where(lower == upper, FIXED, states))

    def solve(self, accuracy: float = SOLVED) -> bool:
        """Minimize on the working set, and set `values` and `multipliers`. Return whether it factorized."""
        self.equations.load(self.states, self.problem.c, self.problem.all_lower, self.problem.all_upper)
        is_new = self.live.tobytes() != self.factorized
        if is_new:
            probes = self.probes_every_factor or not self.factorized
            self.factorized = b""  # in case of a stop on the way
            self.factorize(probes)
            self.factorized = self.live.tobytes()
        self.error = self.equations.measure()
        self.improve(accuracy)
        return is_new

    def improve(self, accuracy: float) -> None:
        """Refine the point of `solve` until its relative residual is this small."""
        for _ in range(MOST_REFINEMENTS):
            if self.error <= accuracy:
                break
            previous = self.error
            self.equations.move(self.kkt.ldl.solve(self.residual))
            self.error = self.equations.measure()
            if not self.error < CONVERGING * previous:
                break
        if self.error > accuracy:
            self.accelerate()
        self.values, self.multipliers = self.equations.answer()

    def factorize(self, probes: bool) -> None:
        """With the least regularization that leaves the factors accurate."""
        while True:
            self.rho = self.regularization * self.balance
            delta = self.regularization / self.balance
            added = np.where(self.live, np.where(self.kkt.sign > 0, self.rho, delta), 1.0)
            self.kkt.factorize(added, self.live != 0)
            if self.regularization >= NEARLY * MOST_REGULARIZATION or self.solves_accurately(probes):
                return
            self.regularization *= REGULARIZATION_GROWTH

    def solves_accurately(self, probes: bool) -> bool:
        if self.kkt.ldl.regularized_pivots:
            return False
        if not probes:
            return True
        _, error = self.kkt.solve(self.times(probe_on(self.live)) * self.live, accuracy=1.0)
        return error <= UNUSABLE

    def times(self, vector: Floats) -> Floats:
        """The product with the unregularized KKT matrix."""
        return vector @ self.kkt.matrix + self.kkt.curvature * vector

    def accelerate(self) -> None:
        """GCR (Eisenstat, Elman and Schultz, 1983), for the few eigenvalues below the regularization."""
        point = self.point
        scaled = self.residual / self.terms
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
            if estimate <= KRYLOV_TARGET or (step >= KRYLOV_PATIENCE and best > 0.5 * self.error):
                break
        error = np.abs((self.equations.rhs - self.times(point)) * self.live / self.terms).max()
        if error < KRYLOV_GAIN * self.error:
            self.point[:] = point
            self.error = self.equations.measure()

    def faults(self, tolerance: float = FAULT) -> tuple[Mask, Mask, Mask]:
        """Items below their bounds, above them, and held with the wrong sign."""
        return self.equations.faults(tolerance)

    def change_working_set(self, below: Mask, above: Mask, wrong_sign: Mask) -> None:
        self.states[below] = AT_LOWER
        self.states[above] = AT_UPPER
        self.states[wrong_sign] = BASIC

    def has_flat_direction(self) -> bool:
        """Whether the minimum on the working set is not unique: only ρ then resists some force."""
        force = probe_on(self.live)
        force[self.n :] = 0.0
        for _ in range(2):
            force[: self.n] = self.rho * self.kkt.ldl.solve(force)[: self.n]
        return bool(np.abs(force).max() > FLAT_SHARE)
