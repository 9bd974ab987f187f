"""Moving on from a stationary point of a non-convex problem, along a direction of negative curvature.

One is sought among the artificial constraints, in the Schur complement of the reduced Hessian's positive
definite part, and then behind each inequality with a zero multiplier. Deciding whether any exists is NP-hard:
Murty and Kabadi (1987), "Some NP-complete problems in quadratic and nonlinear programming".
"""

import numpy as np

from qpsolve.dense.primal.active_set import PrimalActiveSet
from qpsolve.dense.primal.objective import Quadratic
from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.dense.blocked import fits_one_call, product, solve_transposed
from qpsolve.linalg.dense.pivoted import negative_direction
from qpsolve.model.states import AT_LOWER, AT_UPPER

NEGATIVE = 1e-10  # an eigenvalue counts below minus this fraction of the Hessian's largest entry
PROGRESS = 1e-9  # a relative fall in the objective after which everything is worth trying again
TRIES_PER_ITEM = 4  # at one point, for each variable and row; there may be exponentially many working sets
EIGENVALUE_FLOPS = 10  # times the cube of the order, roughly, for an eigendecomposition and its use


class SaddleSearch:
    """Each candidate is tried once at each point."""

    def __init__(self, primal: PrimalActiveSet, objective: Quadratic) -> None:
        self.primal = primal
        self.objective = objective
        self.working = primal.working
        self.tried: set[int | bytes] = set()  # released constraints, and the states of searched working sets
        self.level = np.inf  # the objective when `tried` was last cleared

    def weakly_active(self) -> Ints:
        """Inequalities of the working set with a zero multiplier."""
        state = np.asarray(self.working.state)
        pricing = self.primal.pricing
        small = np.abs(pricing.multipliers) * self.working.norm <= pricing.negligible
        return np.flatnonzero(small & ((state == AT_LOWER) | (state == AT_UPPER))).astype(np.int32)

    def is_strict_minimum(self) -> bool:
        """The second-order sufficient conditions."""
        return self.working.moving == self.working.nz and not len(self.weakly_active())

    def finds_negative_curvature(self) -> bool:
        """If so, the method's next step is along it."""
        if self.primal.value < self.level - PROGRESS * (1 + abs(self.primal.value)):
            self.tried = set()
            self.level = self.primal.value
        if self.among_artificials():
            return True
        for k in self.weakly_active().tolist():
            if k not in self.tried:
                checkpoint()
                self.tried.add(k)
                if self.primal.release(k):
                    return True
        return self.among_artificials()

    def among_artificials(self) -> bool:
        working = self.working
        signature = np.asarray(working.state).tobytes()
        is_hopeless = signature in self.tried or len(self.tried) > TRIES_PER_ITEM * len(working.state)
        if working.moving == working.nz or is_hopeless:
            return False
        self.tried.add(signature)
        Z, free = self.objective.null_space()
        moving = working.moving
        H = np.asarray(self.objective.H)
        reduced = product(product(Z, H[free][:, free]), Z[moving:].T)
        R = np.triu(np.asarray(working.factor.R)[:moving, :moving])
        coupling = solve_transposed(R, reduced[:moving])
        schur_complement = reduced[moving:] - product(coupling.T, coupling)
        if not rotate_to_negative_curvature(Z[moving:], schur_complement, NEGATIVE * np.abs(H).max()):
            return False
        return self.primal.release(working.n + working.m + moving)


def rotate_to_negative_curvature(Z: Floats, curvature: Floats, margin: float) -> bool:
    """Rotate the rows of Z so that the first has negative curvature, if any combination has."""
    if fits_one_call(EIGENVALUE_FLOPS * len(Z) ** 2 * len(Z.T)):
        eigenvalues, vectors = np.linalg.eigh(curvature)
        if eigenvalues[0] >= -margin:
            return False
        Z[:] = vectors.T @ Z
        return True
    if (v := negative_direction(curvature, margin)) is None:
        return False
    v[0] += np.copysign(1.0, v[0])  # Householder's reflection of the first row onto that direction
    Z -= np.outer(v / abs(v[0]), v @ Z)
    return True
