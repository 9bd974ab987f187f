"""Goldfarb and Idnani's dual method on the least-distance problem: min ½‖u - u₀‖², lower ≤ Mu ≤ upper.

The rows of M have length 1, and the first n form an upper triangle. At all times u = u₀ + M_Wᵀλ, with
multipliers λ of the right signs on the working set W. A violated row m gains multiplier until it is
satisfied, while λ changes by -(M_W M_Wᵀ)⁻¹ M_W m to keep W satisfied; a row of W whose multiplier reaches
zero on the way is dropped. The factor of M_W M_Wᵀ outlives any change of u₀ or of the bounds.

W's rows lie in the slots of `working_rows`, in any order; `slot_at` gives their order in the Cholesky factor.

Goldfarb and Idnani (1983), "A numerically stable dual method for solving strictly convex quadratic programs".
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.dense.log import DenseLog
from qpsolve.linalg.arena import Arena
from qpsolve.linalg.arrays import Floats, Ints, ints
from qpsolve.linalg.dense.kernels import Kernels
from qpsolve.linalg.dense.triangular_factor import TriangularFactor
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import CUTOFF, GO_ON, INFEASIBLE, ITERATION_LIMIT, OPTIMAL, STALLED

DEPENDENT = 1e-13  # the squared distance of a row from the span of W, below which it is rounding
INDEPENDENT = 1e-8  # ... and above which a warm start may hold it, without harm to the factor
SMALLEST_PIVOT = 1e-13  # a multiplier that falls more slowly does not block the step
EQUALITY_PRIORITY = 1e100  # puts any violated equality before every inequality
BASE_PATIENCE = 100  # iterations without a rise in the objective; far fewer than a simplex method needs
PATIENCE_PER_VARIABLE = 2


class LeastDistance(Loop):
    def __init__(self, M: Floats, kernels: Kernels, log: DenseLog) -> None:
        rows, n = len(M), len(M.T)
        Loop.__init__(self, 0)
        self.stall_iterations = BASE_PATIENCE + PATIENCE_PER_VARIABLE * n
        self.kernels = kernels
        self.log = log
        self.last_logged = -1  # the iteration whose line was written before a block step

        # The problem
        arena: Arena = Arena(4 * rows + 7 * n)
        indices: cython.int[::1] = ints(rows + 2 * n)
        self.rows, self.n = rows, n
        self.M = M
        self.lower, self.upper = arena.floats(rows), arena.floats(rows)
        self.tolerance = arena.floats(rows)  # of feasibility, for each row
        self.centre = arena.floats(n)  # u₀
        self.offset = 0.0  # the original objective there
        self.cutoff = inf  # the method stops when `objective` passes it

        # The point
        self.u = arena.floats(n)
        self.values = arena.floats(rows)  # Mu
        self.state = indices[: self.rows]  # BASIC outside W
        self.state[:] = BASIC
        self.objective = 0.0  # ½‖u - u₀‖², which only rises
        self.violated_count = 0

        # The working set
        capacity = n
        self.factor = TriangularFactor(capacity, kernels)  # R with RᵀR = M_W M_Wᵀ
        self.slot_at = indices[self.rows : self.rows + self.n]  # for each place in the factor
        self.member = indices[self.rows + self.n :]  # by slot: the row's number
        self.working_rows = np.empty((capacity, n))  # by slot: a copy of the row
        self.multiplier = arena.floats(capacity)  # by slot: λ

        # The row m that is being added
        self.entering = -1  # its number, or -1 if none is chosen
        self.normal = arena.floats(n)  # a copy of it
        self.sign = 0.0  # +1 if it is below its bounds, -1 if above
        self.violation = 0.0  # how far it still is from them
        self.entering_multiplier = 0.0  # its multiplier so far
        self.products = arena.floats(capacity)  # by slot: M_W m
        self.column = arena.floats(capacity)  # by place: R⁻ᵀ M_W m, its column in the factor
        self.dual_direction = arena.floats(capacity)  # by place: the fall in λ for a unit step

    def adopt(self, members: Ints, states: Ints, multipliers: Floats, R: Floats) -> None:
        """Take a whole working set, in one iteration."""
        size = len(members)
        state = np.asarray(self.state)
        state[:] = BASIC
        state[members] = states
        np.asarray(self.member)[:size] = members
        np.asarray(self.slot_at)[:size] = np.arange(size)
        np.asarray(self.multiplier)[:size] = multipliers
        np.take(self.M, members, axis=0, out=np.asarray(self.working_rows)[:size], mode="clip")
        self.factor.load(R)
        self.evaluate()
        self.objective = np.square(np.subtract(self.u, self.centre)).sum() / 2
        self.log.iteration += 1
        self.log.step = 1.0

    def hold(self, k: cython.int, state: cython.int) -> None:
        """Add a row for a warm start, unless it nearly depends on W. `resume` must follow."""
        self.load_entering(k)
        curvature = self.project()
        if curvature > INDEPENDENT:
            self.add(curvature)
            self.state[k] = state

    def clear(self) -> None:
        """Empty the working set. `resume` must follow."""
        for k in range(self.rows):
            self.state[k] = BASIC
        self.factor.size = 0

    def resume(self) -> None:
        """After u₀ or bounds have changed: drop rows until the rest have multipliers of the right signs."""
        self.kernels.times(self.working_rows, 0, self.factor.size, self.n, self.centre, self.products)
        self.entering = -1
        self.best_merit = inf
        self.last_progress = self.log.iteration
        while True:
            place = self.load_active_bounds()
            if place < 0:
                place = self.solve_for_multipliers()
            if place < 0:
                return
            self.drop(place)

    def load_active_bounds(self) -> int:
        """Less M_W u₀, into `column` and `dual_direction`. Return the place of a lost bound, or -1."""
        lost = -1
        for t in range(self.factor.size):
            k = self.member[self.slot_at[t]]
            if self.lower[k] == self.upper[k]:
                self.state[k] = FIXED
            elif self.state[k] == FIXED:
                self.state[k] = AT_LOWER if self.multiplier[self.slot_at[t]] >= 0.0 else AT_UPPER
            bound = self.upper[k] if self.state[k] == AT_UPPER else self.lower[k]
            self.column[t] = bound - self.products[self.slot_at[t]]
            self.dual_direction[t] = self.column[t]
            if abs(bound) == inf:
                lost = t
        return lost

    def solve_for_multipliers(self) -> int:
        """Those that put W on the loaded bounds. Return the place of the worst with a wrong sign, or -1."""
        self.factor.solve_transposed(self.dual_direction)
        self.factor.solve(self.dual_direction)
        self.objective = 0.0
        worst = -1
        lowest = 0.0
        for t in range(self.factor.size):
            self.multiplier[self.slot_at[t]] = self.dual_direction[t]
            self.objective += 0.5 * self.dual_direction[t] * self.column[t]
            signed = self.signed_dual_direction(t)
            if signed < lowest:
                worst = t
                lowest = signed
        return worst

    def log_before_block_step(self) -> None:
        """Count the violated rows, and write the log's line."""
        if self.log.enabled:
            self.evaluate()
            self.choose_violated()
            self.write_log()
            self.entering = -1
            self.last_logged = self.log.iteration

    def work(self) -> int:
        return self.kernels.work

    def must_pause(self) -> bool:
        return self.log.is_full()

    def advance(self) -> int:
        if self.objective > self.cutoff:
            return CUTOFF
        if self.entering < 0:
            self.evaluate()
            violated: bool = self.choose_violated()
            if self.last_logged != self.log.iteration:
                self.write_log()
            if not violated:
                return OPTIMAL
        if self.log.iteration >= self.log.iteration_limit:
            return ITERATION_LIMIT
        curvature = self.project()
        place = self.dual_ratio_test()
        # The full step satisfies the entering row, and the partial step takes a multiplier to zero.
        full_step = self.violation / curvature if curvature > 0.0 else inf
        partial_step = (
            inf if place < 0 else max(self.multiplier[self.slot_at[place]] / self.dual_direction[place], 0.0)
        )
        step: float = min(full_step, partial_step)
        if step == inf:
            return INFEASIBLE
        for t in range(self.factor.size):
            self.multiplier[self.slot_at[t]] -= step * self.dual_direction[t]
        self.objective += step * (self.violation - 0.5 * step * curvature)
        self.entering_multiplier += self.sign * step
        self.violation -= step * curvature
        self.log.iteration += 1
        self.log.step = step
        if full_step <= partial_step:
            self.add(curvature)
        else:
            self.drop(place)
            self.write_log()
        return STALLED if self.is_stalled(self.log.iteration, -self.objective) else GO_ON

    def evaluate(self) -> None:
        """u and Mu."""
        self.compute_point()
        self.kernels.times_upper(self.M, self.n, self.u, self.values)
        self.kernels.times(self.M, self.n, self.rows, self.n, self.u, self.values)

    def compute_point(self) -> None:
        self.kernels.combine(self.working_rows, 0, self.factor.size, self.n, self.multiplier, self.u)
        for j in range(self.n):
            self.u[j] += self.centre[j]

    def evaluate_within_step(self) -> None:
        """u and the first n values, with the multiplier that the entering row has gained so far."""
        self.compute_point()
        if self.entering >= 0:
            for j in range(self.n):
                self.u[j] += self.entering_multiplier * self.normal[j]
        self.kernels.times_upper(self.M, self.n, self.u, self.values)

    def choose_violated(self) -> bool:
        """The most violated row, but equalities first, since they are never dropped."""
        best = -1
        best_score = 0.0
        count = 0
        for k in range(self.rows):
            violation: float = max(self.lower[k] - self.values[k], self.values[k] - self.upper[k])
            if violation > self.tolerance[k] and self.state[k] == BASIC:
                count += 1
                score: float = EQUALITY_PRIORITY * violation if self.lower[k] == self.upper[k] else violation
                if score > best_score:
                    best = k
                    best_score = score
                    self.violation = violation
        self.entering = -1
        self.violated_count = count
        if best >= 0:
            self.sign = 1.0 if self.values[best] < self.lower[best] else -1.0
            self.load_entering(best)
        return best >= 0

    def load_entering(self, k: cython.int) -> None:
        self.entering = k
        self.entering_multiplier = 0.0
        for j in range(self.n):
            self.normal[j] = self.M[k, j]
        self.kernels.times(self.working_rows, 0, self.factor.size, self.n, self.normal, self.products)

    def project(self) -> float:
        """Set `dual_direction`. Return the entering row's squared distance from W."""
        distance = 0.0
        for j in range(self.n):
            distance += self.normal[j] * self.normal[j]
        for t in range(self.factor.size):
            self.column[t] = self.products[self.slot_at[t]]
        self.factor.solve_transposed(self.column)
        for t in range(self.factor.size):
            distance -= self.column[t] * self.column[t]
            self.dual_direction[t] = self.sign * self.column[t]
        self.factor.solve(self.dual_direction)
        return distance if distance > DEPENDENT and self.factor.size < self.n else 0.0

    def signed_dual_direction(self, t: cython.int) -> float:
        """Positive if it has the sign that the row's multiplier must have; zero for an equality."""
        state = self.state[self.member[self.slot_at[t]]]
        if state == AT_LOWER:
            return self.dual_direction[t]
        return -self.dual_direction[t] if state == AT_UPPER else 0.0

    def dual_ratio_test(self) -> int:
        """The place of the first multiplier to reach zero, or -1."""
        best = -1
        shortest = inf
        for t in range(self.factor.size):
            if self.signed_dual_direction(t) > SMALLEST_PIVOT:
                ratio = self.multiplier[self.slot_at[t]] / self.dual_direction[t]
                if ratio < shortest:
                    best = t
                    shortest = ratio
        return best

    def add(self, curvature: float) -> None:
        """The entering row takes the next slot, and the last place in the factor."""
        k = self.entering
        slot = self.factor.size
        if self.lower[k] == self.upper[k]:
            self.state[k] = FIXED
        else:
            self.state[k] = AT_LOWER if self.sign > 0.0 else AT_UPPER
        self.member[slot] = k
        self.multiplier[slot] = self.entering_multiplier
        self.slot_at[slot] = slot
        for j in range(self.n):
            self.working_rows[slot, j] = self.normal[j]
        self.factor.append(self.column, math.sqrt(curvature))
        self.log.added, self.log.added_state = k, self.state[k]
        self.entering = -1

    def drop(self, place: cython.int) -> None:
        """The later places move up, and the row in the last slot fills the slot that is freed."""
        slot = self.slot_at[place]
        last = self.factor.size - 1
        k = self.member[slot]
        self.log.deleted, self.log.deleted_state = k, self.state[k]
        self.state[k] = BASIC
        self.factor.delete(place)
        for t in range(place, last):
            self.slot_at[t] = self.slot_at[t + 1]
        for t in range(last):
            if self.slot_at[t] == last:
                self.slot_at[t] = slot
        self.member[slot] = self.member[last]
        self.multiplier[slot] = self.multiplier[last]
        self.products[slot] = self.products[last]
        for j in range(self.n):
            self.working_rows[slot, j] = self.working_rows[last, j]

    def write_log(self) -> None:
        if not self.log.enabled:
            return
        bounds = 0
        for slot in range(self.factor.size):
            if self.member[slot] < self.n:
                bounds += 1
        self.log.bounds = bounds
        self.log.general = self.factor.size - bounds
        self.log.moving = self.n - self.factor.size
        self.log.cond_t = self.factor.condition()
        self.log.write(self.violated_count, self.offset + self.objective, True)
