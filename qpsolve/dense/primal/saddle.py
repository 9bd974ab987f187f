"""Moving on from a stationary point of a non-convex problem, where the first derivatives see no way down."""

import numpy as np

from qpsolve.dense.primal.active_set import Primal
from qpsolve.dense.primal.objective import Quadratic
from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.dense.blocked import fits_one_call, product, solve_transposed
from qpsolve.linalg.dense.pivoted import negative_direction
from qpsolve.model.states import AT_LOWER, AT_UPPER

NEGATIVE = 1e-10  # an eigenvalue counts below minus this fraction of the Hessian's largest entry
PROGRESS = 1e-9  # a relative fall in the objective after which everything is worth trying again


class SaddleSearch:
    """Deciding whether any way down exists is NP-hard, so each candidate is tried once at each point."""

    def __init__(self, primal: Primal, objective: Quadratic) -> None:
        self.primal, self.objective, self.working = primal, objective, primal.working
        self.tried: set[int | bytes] = set()
        self.level = np.inf

    def weakly_held(self) -> Ints:
        """Inequalities of the working set with a zero multiplier."""
        state, pricing = np.asarray(self.working.state), self.primal.pricing
        small = np.abs(pricing.multipliers) * self.working.norm <= pricing.negligible
        return np.flatnonzero(small & ((state == AT_LOWER) | (state == AT_UPPER))).astype(np.int32)

    def is_strict_minimum(self) -> bool:
        """The second-order sufficient conditions."""
        return self.working.moving == self.working.nz and not len(self.weakly_held())

    def finds_a_way_down(self) -> bool:
        """If so, the method's next step is along negative curvature."""
        if self.primal.value < self.level - PROGRESS * (1 + abs(self.primal.value)):
            self.tried, self.level = set(), self.primal.value
        if self.among_artificials():
            return True
        for k in self.weakly_held().tolist():
            if k not in self.tried:
                checkpoint()
                self.tried.add(k)
                if self.primal.release(k):
                    return True
        return self.among_artificials()

    def among_artificials(self) -> bool:
        working, signature = self.working, np.asarray(self.working.state).tobytes()
        is_hopeless = signature in self.tried or len(self.tried) > 4 * len(working.state)
        if working.moving == working.nz or is_hopeless:
            return False
        self.tried.add(signature)
        (Z, free), moving = self.objective.null_space(), working.moving
        H = np.asarray(self.objective.H)
        reduced = product(product(Z, H[free][:, free]), Z[moving:].T)
        R = np.triu(np.asarray(working.factor.R)[:moving, :moving])
        coupling = solve_transposed(R, reduced[:moving])
        remainder = reduced[moving:] - product(coupling.T, coupling)
        if not turn_downwards(Z[moving:], remainder, NEGATIVE * np.abs(H).max()):
            return False
        return self.primal.release(working.n + working.m + moving)


def turn_downwards(Z: Floats, curvature: Floats, margin: float) -> bool:
    """Rotate the rows of Z so that the first has negative curvature, if any combination has."""
    if fits_one_call(10 * len(Z) ** 2 * len(Z.T)):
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
