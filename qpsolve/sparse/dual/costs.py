"""The ways in which the dual simplex method alters its problem to stay dual feasible and to keep moving.

Costs are perturbed against ties and shifted against rounding. Phase 1 replaces the bounds by small
boxes, for which every basis is dual feasible and the optimum has the least dual infeasibility.

Koberstein (2005), "The dual simplex method, techniques for a fast and stable implementation", treats all
three, and calls this phase 1 the subproblem approach.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import floats
from qpsolve.linalg.chance import Chance
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, HELD
from qpsolve.sparse.basis.basis import Basis

PERTURBATION = 5e-7  # relative to 1 + |cost|: several tolerances, yet seldom enough to change the optimum
NEAR_PERTURBATION = 5e-5  # in a re-solve, where many ties must end well beyond Harris's tolerance
SLACK_PERTURBATION = 1e-12  # only enough to break exact ties
FREE_BOX = 1000.0  # the phase-1 bound of a free variable, wide so that it becomes basic
NOISE_IN_BOUND = 10.0  # tolerances up to which a reduced cost towards an infinite bound counts as none
SEED = 12344  # of the perturbations


class DualCosts:
    """The working costs are `basis.gradient`."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.tolerance = 0.0  # of dual feasibility; `DualSimplex.restart` sets it
        self.perturbation = PERTURBATION  # the owner may change it
        self.stays_near = False  # whether the basis is nearly right, as after a branching
        self.altered = False  # whether the working costs differ from the true ones
        self.is_distorted = False  # altered by more than the tolerance
        self.in_phase_one = False  # in phase 1, with the true bounds put away
        self.true_lower, self.true_upper = floats(basis.size), floats(basis.size)
        self.nonbasic_free = 0  # how many free variables are HELD
        self.random = np.empty(basis.size)  # between 1 and 2
        chance: Chance = Chance(SEED, warm_up=0)
        for j in range(basis.size):
            self.random[j] = 1.0 + chance.uniform()

    def restore(self) -> None:
        for j in range(self.basis.size):
            self.basis.gradient[j] = self.basis.cost[j]
        self.altered = False
        self.is_distorted = False

    def perturb(self) -> None:
        """Each cost moves the way that keeps its variable where it is."""
        if self.stays_near:
            self.perturb_nonbasic()
        else:
            self.perturb_columns()
        self.altered = True
        self.is_distorted = True

    def perturb_nonbasic(self) -> None:
        """The multipliers stay, so of the vertices that tie, one near the present becomes the best."""
        for j in range(self.basis.size):
            size: float = NEAR_PERTURBATION * (1.0 + abs(self.basis.cost[j])) * self.random[j]
            self.basis.gradient[j] += self.basis.move[j] * size

    def perturb_columns(self) -> None:
        for j in range(self.basis.n):
            lower, upper = self.basis.lower[j], self.basis.upper[j]
            cost = self.basis.cost[j]
            if lower == upper or (lower == -inf and upper == inf):
                continue
            rises: bool = upper == inf or (lower > -inf and cost >= 0.0)
            if self.basis.move[j] != 0.0 and self.basis.log.iteration:
                rises = self.basis.move[j] > 0.0
            amount = self.perturbation * (1.0 + abs(cost)) * self.random[j]
            self.basis.gradient[j] += amount if rises else -amount
        for j in range(self.basis.n, self.basis.size):
            self.basis.gradient[j] += SLACK_PERTURBATION * (self.random[j] - 1.5)  # of either sign

    def shift(self, j: cython.int, d: float) -> None:
        """Change a nonbasic variable's cost so that its reduced cost is d."""
        self.basis.gradient[j] += d - self.basis.d[j]
        self.basis.d[j] = d
        self.altered = True
        if abs(self.basis.gradient[j] - self.basis.cost[j]) > self.tolerance:
            self.is_distorted = True

    def flip_to_feasible(self, shifting: bool) -> int:
        """Move variables to the bounds that their reduced costs ask for.

        Return the number that lack that bound, whose costs are shifted instead if `shifting`.
        """
        infeasible = 0
        self.nonbasic_free = 0
        for j in range(self.basis.size):
            state = self.basis.state[j]
            d = self.basis.d[j]
            if state == HELD and self.basis.lower[j] > -inf:
                self.basis.assign(j, AT_LOWER, self.basis.lower[j])
            elif state == HELD and self.basis.upper[j] < inf:
                self.basis.assign(j, AT_UPPER, self.basis.upper[j])
            elif state == HELD:
                self.nonbasic_free += 1
            # `Basis.gain`, written out to save a call for each variable
            gain: float = abs(d) if self.basis.state[j] == HELD else -self.basis.move[j] * d
            if gain <= self.tolerance:
                continue
            if d > 0.0 and self.basis.lower[j] > -inf:
                self.basis.assign(j, AT_LOWER, self.basis.lower[j])
            elif d < 0.0 and self.basis.upper[j] < inf:
                self.basis.assign(j, AT_UPPER, self.basis.upper[j])
            else:
                infeasible += 1
                if shifting:
                    self.shift(j, self.basis.move[j] * self.tolerance * self.random[j])
        return infeasible

    def count_infeasible(self) -> int:
        count = 0
        for j in range(self.basis.size):
            if self.basis.gain(j) > self.tolerance:
                count += 1
        return count

    def begin_phase_one(self) -> None:
        for j in range(self.basis.size):
            lower, upper = self.basis.lower[j], self.basis.upper[j]
            self.true_lower[j], self.true_upper[j] = lower, upper
            if lower == -inf and upper == inf:
                self.basis.lower[j], self.basis.upper[j] = -FREE_BOX, FREE_BOX
            else:
                self.basis.lower[j] = -1.0 if lower == -inf else 0.0
                self.basis.upper[j] = 1.0 if upper == inf else 0.0
        self.in_phase_one = True
        self.adopt_bounds()

    def end_phase_one(self) -> None:
        for j in range(self.basis.size):
            self.basis.lower[j], self.basis.upper[j] = self.true_lower[j], self.true_upper[j]
        self.in_phase_one = False
        self.adopt_bounds()

    def adopt_bounds(self) -> None:
        """Put the nonbasic variables on the new bounds, and give the rows their copies of them."""
        for j in range(self.basis.size):
            if self.basis.state[j] == BASIC:
                self.basis.make_basic(self.basis.row_of[j], j)
            else:
                self.basis.x[j] = 0.0
                self.basis.set_nonbasic(j, AT_LOWER if self.basis.lower[j] > -inf else AT_UPPER)

    def objective(self) -> float:
        self.basis.store_values()
        total = 0.0
        for j in range(self.basis.size):
            total += self.basis.gradient[j] * self.basis.x[j]
        return total

    def proven_bound(self) -> float:
        """The bound on the true objective that the current multipliers give, whatever was altered."""
        self.basis.store_values()
        self.basis.compute_multipliers()
        total = 0.0
        for j in range(self.basis.size):
            if self.basis.state[j] == FIXED and self.basis.x[j] == 0.0:
                continue
            d = self.basis.cost[j] - self.basis.matrix.dot_column(j, self.basis.pi)
            bound = self.basis.lower[j] if d > 0.0 else self.basis.upper[j]
            if math.isinf(bound) and abs(d) > NOISE_IN_BOUND * self.tolerance:
                return -inf
            total += d * (self.basis.x[j] if math.isinf(bound) else bound)
        self.basis.other_work += self.basis.matrix.entries
        return total
