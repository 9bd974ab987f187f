"""A strictly convex problem as a least-distance problem, for the dual method.

With H = RᵀR and V = R⁻¹, x = Vu makes the objective ½‖u - u₀‖² plus a constant, where u₀ = b - Vᵀc. The
rows of M are those of V and of AV, normalized. Costs and bounds touch neither M nor the working set's factor,
so a re-solve costs a few products with M, as in Arnström, Bemporad and Axehill (2022), "A dual active-set
solver for embedded quadratic programming using recursive LDLᵀ updates".
"""

import math
from math import inf, nan

import cython
import numpy as np

from qpsolve.dense.dual.least_distance import LeastDistance
from qpsolve.dense.log import DenseLog
from qpsolve.linalg.arena import Arena
from qpsolve.linalg.arrays import Floats, Ints, as_floats, as_ints, floats
from qpsolve.linalg.clock import checkpoint_after
from qpsolve.linalg.dense.blocked import product
from qpsolve.linalg.dense.kernels import Kernels
from qpsolve.linalg.thresholds import HUGE
from qpsolve.model.errors import DualErrors, PrimalErrors
from qpsolve.model.matrices import dense
from qpsolve.model.objective import CANCELLATION
from qpsolve.model.optimality import NOISE
from qpsolve.model.problem import Problem
from qpsolve.model.solution import DENSE_DUAL, Solution
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED
from qpsolve.options.routines import SMALL
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import OPTIMAL, OUTCOMES

REFINEMENTS = 2  # the most steps of iterative refinement, which wins back what the Gram matrix loses
REFINED = 1e-13  # a residual that is not worth such a step, if the Hessian is well conditioned
WELL_CONDITIONED = 1e4  # R with unit columns, in the Frobenius norm: no curvature can then hide in rounding


class DualDriver:
    """It reads the problem's own costs and bounds at each `load`, and so follows changes made in place."""

    def __init__(
        self, problem: Problem, R: Floats, b: Floats | None, kernels: Kernels, log: DenseLog, tolerance: float
    ) -> None:
        n = problem.n
        self.problem = problem
        self.n = n
        self.size = n + problem.m
        self.kernels = kernels
        self.work_before = 0  # the kernels' count when `solve_at_once` began
        self.has_begun = False  # whether that has made the first iterations of a solve, and not ended it
        self.log = log
        arena: Arena = Arena(5 * n + self.size)
        self.b = arena.floats(n)
        if b is not None:
            self.b = as_floats(b)
        observations = problem.observations
        self.at_zero = problem.constant + (
            0.0 if observations is None else float(observations @ observations) / 2
        )

        M = np.empty((self.size, n))
        M[:n] = kernels.inverse_upper(R)
        M[n:] = product(dense(problem.A), M[:n])
        self.method = LeastDistance(M, kernels, log)
        self.lengths = arena.floats(self.size)  # of M's rows before they are normalized
        self.normalize(tolerance)
        self.is_well_conditioned = self.frobenius_condition(R) < WELL_CONDITIONED

        # The answer in the problem's own terms, in one block so that it is quickly copied
        self.answer = floats(3 * self.size + 3)  # values, multipliers, states and the three residuals
        self.x_array = self.answer[:n]
        answer: cython.double[::1] = self.answer
        self.x = answer[: self.n]
        self.row_values = answer[self.n : self.size]
        self.multipliers = answer[self.size : 2 * self.size]
        self.states = answer[2 * self.size : 3 * self.size]
        self.residuals = answer[3 * self.size :]
        self.objective = 0.0  # NaN where its terms cancel, and so it needs a more accurate sum
        self.point = PrimalErrors(problem)
        self.errors = DualErrors(self.point)
        self.weights = arena.floats(n)  # workspace, as are the next three
        self.residual = arena.floats(n)
        self.change = arena.floats(n)
        self.by_slot = arena.floats(n)

    def normalize(self, tolerance: float) -> None:
        for k in range(self.size):
            squares: float = 0.0
            for j in range(self.n):
                squares += self.method.M[k, j] * self.method.M[k, j]
            self.lengths[k] = math.sqrt(squares) if squares > 0.0 else 1.0
            self.method.tolerance[k] = tolerance / self.lengths[k]
            inverse = 1.0 / self.lengths[k]
            for j in range(self.n):
                self.method.M[k, j] *= inverse

    def frobenius_condition(self, R: Floats) -> float:
        """Of R with columns of length 1, whose inverse has the rows of V times those lengths."""
        total: float = 0.0
        for i in range(self.n):
            for j in range(i, self.n):
                total += (R[i, j] * self.lengths[j]) * (R[i, j] * self.lengths[j])
        return math.sqrt(self.n * total)

    def clear_working_set(self) -> None:
        self.method.clear()

    def start_from(self, states: Ints) -> None:
        """The equalities go first, so that what depends on them is left out."""
        given: cython.int[::1] = as_ints(states)
        self.method.clear()
        for state in FIXED, AT_LOWER, AT_UPPER:
            for k in range(self.size):
                if given[k] == state:
                    checkpoint_after(self.n * self.size)
                    self.method.hold(k, given[k])

    def load(self) -> None:
        """Bring the costs and bounds to the units of u, and make the working set fit them."""
        for j in range(self.n):
            self.weights[j] = -self.errors.gradient.c[j] * self.lengths[j]
        self.kernels.combine_upper(self.method.M, self.n, self.weights, self.method.centre)
        self.method.offset = self.at_zero
        for j in range(self.n):
            self.method.centre[j] += self.b[j]
            self.method.offset -= 0.5 * self.method.centre[j] * self.method.centre[j]
        for k in range(self.size):
            self.method.lower[k] = self.point.lower[k] / self.lengths[k]
            self.method.upper[k] = self.point.upper[k] / self.lengths[k]
        self.method.resume()

    def solve_at_once(self, iteration_limit: cython.longlong, budget: cython.longlong) -> bool:
        """In one slice of work, with no look at the clock. Return whether `answer` has passed the check.

        If not, `solve` goes on from here.
        """
        self.log.iteration, self.log.iteration_limit = 0, iteration_limit
        self.has_begun = True
        self.work_before = self.kernels.work
        self.load()
        if self.method.run_for(budget) != OPTIMAL:
            return False
        self.read_answer()
        if not self.refined_residual() <= NOISE:
            return False
        for j in range(self.n):
            if abs(self.point.x[j]) >= HUGE:  # an answer that rests on such a bound needs a second look
                return False
            self.x[j] = self.point.x[j] + 0.0
        if not self.is_exact_when_clipped():
            return False
        for i in range(self.size - self.n):
            self.row_values[i] = self.point.activity[i] + (self.point.fixed_high[i] + self.point.fixed_low[i])
        self.residuals[0] = self.errors.bare_primal
        self.residuals[1] = self.errors.bare_dual
        self.residuals[2] = self.errors.bare_gap
        value = self.errors.gradient.objective
        terms = abs(self.errors.gradient.constant) + self.errors.objective_terms
        self.objective = value if CANCELLATION * terms <= abs(value) else nan
        self.has_begun = False
        return True

    def is_exact_when_clipped(self) -> bool:
        """The point that is handed out must be the one that was checked."""
        for j in range(self.n):
            if self.point.clipped[j] != 0.0:
                return self.measure() <= NOISE
        return True

    def work_of_solve(self) -> int:
        return self.kernels.work - self.work_before

    def solve(self, problem: Problem, control: Control) -> Solution:
        """`problem` has the present costs and bounds, and will keep them."""
        self.load()
        self.log.stage("Dual active-set method.")
        if self.size > SMALL:
            self.take_block_steps(control)
        stop = control.drive(self.method, self.log)
        self.method.evaluate()
        self.read_answer()
        if stop == OPTIMAL:
            self.refined_residual()
        status, detail = OUTCOMES[stop]
        values = problem.with_rows(self.x_array)
        states = np.array(self.method.state)
        multipliers = np.array(self.multipliers)
        return Solution(status, values, multipliers, states, self.log.iteration, detail, method=DENSE_DUAL)

    def take_block_steps(self, control: Control) -> None:
        from qpsolve.dense.dual.block_steps import block_step

        self.method.compute_point()
        while control.allows_iteration(self.log):
            self.method.log_before_block_step()
            if not block_step(self.method, self.kernels):
                return

    def read_answer(self) -> None:
        for k in range(self.size):
            self.multipliers[k] = 0.0
            self.states[k] = self.method.state[k]
        for slot in range(self.method.factor.size):
            k = self.method.member[slot]
            self.multipliers[k] = self.method.multiplier[slot] / self.lengths[k]
        for j in range(self.n):
            if self.method.state[j] == BASIC:
                self.x[j] = self.method.values[j] * self.lengths[j]
            else:
                self.x[j] = self.point.upper[j] if self.method.state[j] == AT_UPPER else self.point.lower[j]

    def measure(self) -> float:
        """The worst residual of the final check, without its floors."""
        is_judged: bool = self.point.measure(self.x)
        self.errors.measure(self.multipliers)
        return self.errors.worst_without_floors() if is_judged else inf

    def refined_residual(self) -> float:
        worst = self.measure()
        for _ in range(REFINEMENTS):
            if worst <= REFINED and self.is_well_conditioned:
                break
            self.refine()
            worst = self.measure()
        return worst

    def refine(self) -> None:
        """A Newton step on the working set, from the residuals that the check found."""
        size = self.method.factor.size
        for j in range(self.n):
            self.weights[j] = self.errors.unexplained[j] * self.lengths[j]
        self.kernels.combine_upper(self.method.M, self.n, self.weights, self.residual)
        self.kernels.times(self.method.working_rows, 0, size, self.n, self.residual, self.by_slot)
        for t in range(size):
            slot = self.method.slot_at[t]
            k = self.method.member[slot]
            missing = (
                self.point.below_upper[k] if self.method.state[k] == AT_UPPER else -self.point.above_lower[k]
            )
            self.change[t] = missing / self.lengths[k] + self.by_slot[slot]
        self.method.factor.solve_transposed(self.change)
        self.method.factor.solve(self.change)
        for t in range(size):
            slot = self.method.slot_at[t]
            k = self.method.member[slot]
            self.by_slot[slot] = self.change[t]
            self.multipliers[k] = self.errors.usable[k] + self.change[t] / self.lengths[k]
            if self.method.state[k] == (AT_LOWER if self.multipliers[k] < 0.0 else AT_UPPER):
                self.multipliers[k] = 0.0  # a zero that rounding gave the wrong sign
        self.kernels.combine(self.method.working_rows, 0, size, self.n, self.by_slot, self.weights)
        for j in range(self.n):
            self.weights[j] -= self.residual[j]
        self.kernels.times_upper(self.method.M, self.n, self.weights, self.change)
        for j in range(self.n):
            if self.method.state[j] == BASIC:
                self.x[j] = self.point.x[j] + self.change[j] * self.lengths[j]
