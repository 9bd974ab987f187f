"""Goldfarb and Idnani's dual method on the least-distance problem: min ½‖u‖² with lower ≤ Mu ≤ upper.

The rows of M have length 1. At all times u = M_Wᵀλ, with multipliers λ of the right signs on the working
set W. A violated row m gains multiplier until it is satisfied, while λ changes by -(M_W M_Wᵀ)⁻¹ M_W m
to keep W satisfied; a row of W whose multiplier reaches zero on the way is dropped.

W's rows lie in the slots of `held`, in any order; `slot_at` gives their order in the Cholesky factor.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.dense.log import DenseLog
from qpsolve.linalg.arrays import Floats, Ints, floats, ints
from qpsolve.linalg.dense.kernels import Kernels
from qpsolve.linalg.dense.triangular_factor import TriangularFactor
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import CUTOFF, GO_ON, INFEASIBLE, ITERATION_LIMIT, OPTIMAL, STALLED

DEPENDENT = 1e-13  # the squared distance of a row from the span of W, below which it is rounding


class LeastDistance(Loop):
    def __init__(self, M: Floats, label: Ints, offset: float, kernels: Kernels, log: DenseLog) -> None:
        """`label` numbers the rows, and `offset` shifts the objective, for the log."""
        self.rows, self.n = rows, n = len(M), len(M.T)
        Loop.__init__(self, 0)
        self.patience = 100 + 2 * n
        self.M, self.label, self.offset, self.kernels, self.log = M, label, offset, kernels, log
        self.lower, self.upper, self.tolerance = floats(rows), floats(rows), floats(rows)
        self.values, self.state = floats(rows), np.full(rows, BASIC, np.int32)
        most = min(rows, n)
        self.factor, self.held = TriangularFactor(most, kernels), np.empty((most, n))
        self.weight, self.member, self.slot_at = floats(most), ints(most), ints(most)
        self.u, self.normal = floats(n), floats(n)
        self.products, self.column, self.shift = floats(most), floats(most), floats(most)
        self.entering, self.violated, self.logged = -1, 0, -1
        self.cutoff = inf
        self.sign = self.missing = self.entering_weight = self.objective = 0.0

    def adopt(self, members: Ints, states: Ints, weights: Floats, R: Floats) -> None:
        """Take a whole working set, in one iteration."""
        size, state, held = len(members), np.asarray(self.state), np.asarray(self.held)
        state[:], state[members] = BASIC, states
        np.asarray(self.member)[:size], np.asarray(self.slot_at)[:size] = members, np.arange(size)
        np.asarray(self.weight)[:size] = weights
        np.take(self.M, members, 0, held[:size], "clip")
        self.factor.load(R)
        self.evaluate()
        self.objective = np.dot(self.u, self.u) / 2
        self.log.iteration += 1
        self.log.step = 1.0

    def resume(self) -> None:
        """After bounds have changed: drop rows until the multipliers of the rest have the right signs."""
        self.entering, self.best_merit, self.last_progress = -1, inf, self.log.iteration
        while True:
            worst, lowest = -1, 0.0
            for t in range(self.factor.size):
                k = self.member[self.slot_at[t]]
                if self.lower[k] == self.upper[k] or self.state[k] == FIXED:
                    side = AT_LOWER if self.weight[self.slot_at[t]] >= 0.0 else AT_UPPER
                    self.state[k] = FIXED if self.lower[k] == self.upper[k] else side
                self.column[t] = self.shift[t] = self.upper[k] if self.state[k] == AT_UPPER else self.lower[k]
                worst = t if abs(self.shift[t]) == inf else worst
            if worst < 0:
                self.factor.solve_transposed(self.shift)
                self.factor.solve(self.shift)
                self.objective = 0.0
                for t in range(self.factor.size):
                    self.weight[self.slot_at[t]] = self.shift[t]
                    self.objective += 0.5 * self.shift[t] * self.column[t]
                    signed = self.signed_shift(t)
                    if signed < lowest:
                        worst, lowest = t, signed
            if worst < 0:
                return
            self.drop(worst)

    def survey(self) -> None:
        """Count the violated rows, for the log line before a block step."""
        if self.log.enabled:
            self.evaluate()
            self.choose_violated()
            self.write_log()
            self.entering, self.logged = -1, self.log.iteration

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
            if self.logged != self.log.iteration:
                self.write_log()
            if not violated:
                return OPTIMAL
        if self.log.iteration >= self.log.iteration_limit:
            return ITERATION_LIMIT
        curvature = self.project()
        place = self.first_to_vanish()
        to_satisfy = self.missing / curvature if curvature > 0.0 else inf
        to_vanish = inf if place < 0 else max(self.weight[self.slot_at[place]] / self.shift[place], 0.0)
        step: float = min(to_satisfy, to_vanish)
        if step == inf:
            return INFEASIBLE
        for t in range(self.factor.size):
            self.weight[self.slot_at[t]] -= step * self.shift[t]
        self.objective += step * (self.missing - 0.5 * step * curvature)
        self.entering_weight += self.sign * step
        self.missing -= step * curvature
        self.log.iteration += 1
        self.log.step = step
        if to_satisfy <= to_vanish:
            self.add(curvature)
        else:
            self.drop(place)
            self.write_log()
        return STALLED if self.is_stalled(self.log.iteration, -self.objective) else GO_ON

    def evaluate(self) -> None:
        self.kernels.combine(self.held, 0, self.factor.size, self.n, self.weight, self.u)
        self.kernels.times(self.M, 0, self.rows, self.n, self.u, self.values)

    def evaluate_within_step(self) -> None:
        """u and the first n values, with the multiplier that the entering row has gained so far."""
        self.kernels.combine(self.held, 0, self.factor.size, self.n, self.weight, self.u)
        if self.entering >= 0:
            for j in range(self.n):
                self.u[j] += self.entering_weight * self.normal[j]
        self.kernels.times(self.M, 0, self.n, self.n, self.u, self.values)

    def choose_violated(self) -> bool:
        """The most violated row, but equalities first, since they are never dropped."""
        best, best_score, count = -1, 0.0, 0
        for k in range(self.rows):
            missing: float = max(self.lower[k] - self.values[k], self.values[k] - self.upper[k])
            if missing > self.tolerance[k] and self.state[k] == BASIC:
                count += 1
                score = 1e100 * missing if self.lower[k] == self.upper[k] else missing
                if score > best_score:
                    best, best_score, self.missing = k, score, missing
        self.entering, self.violated, self.entering_weight = best, count, 0.0
        if best >= 0:
            self.sign = 1.0 if self.values[best] < self.lower[best] else -1.0
            for j in range(self.n):
                self.normal[j] = self.M[best, j]
            self.kernels.times(self.held, 0, self.factor.size, self.n, self.normal, self.products)
        return best >= 0

    def project(self) -> float:
        """Set `shift`, the fall in λ for a unit step. Return the entering row's squared distance from W."""
        distance = 0.0
        for j in range(self.n):
            distance += self.normal[j] * self.normal[j]
        for t in range(self.factor.size):
            self.column[t] = self.products[self.slot_at[t]]
        self.factor.solve_transposed(self.column)
        for t in range(self.factor.size):
            distance -= self.column[t] * self.column[t]
            self.shift[t] = self.sign * self.column[t]
        self.factor.solve(self.shift)
        return distance if distance > DEPENDENT and self.factor.size < self.n else 0.0

    def signed_shift(self, t: cython.int) -> float:
        """Positive if it has the sign that the row's multiplier must have; zero for an equality."""
        state = self.state[self.member[self.slot_at[t]]]
        return self.shift[t] if state == AT_LOWER else -self.shift[t] if state == AT_UPPER else 0.0

    def first_to_vanish(self) -> int:
        best, shortest = -1, inf
        for t in range(self.factor.size):
            if self.signed_shift(t) > DEPENDENT and self.weight[self.slot_at[t]] / self.shift[t] < shortest:
                best, shortest = t, self.weight[self.slot_at[t]] / self.shift[t]
        return best

    def add(self, curvature: float) -> None:
        k, slot = self.entering, self.factor.size
        self.state[k] = FIXED if self.lower[k] == self.upper[k] else AT_LOWER if self.sign > 0.0 else AT_UPPER
        self.member[slot], self.weight[slot], self.slot_at[slot] = k, self.entering_weight, slot
        for j in range(self.n):
            self.held[slot, j] = self.normal[j]
        self.factor.append(self.column, math.sqrt(curvature))
        self.log.added, self.log.added_state, self.entering = self.label[k], self.state[k], -1

    def drop(self, place: cython.int) -> None:
        slot, last = self.slot_at[place], self.factor.size - 1
        k = self.member[slot]
        self.log.deleted, self.log.deleted_state, self.state[k] = self.label[k], self.state[k], BASIC
        self.factor.delete(place)
        for t in range(place, last):
            self.slot_at[t] = self.slot_at[t + 1]
        for t in range(last):
            if self.slot_at[t] == last:
                self.slot_at[t] = slot
        self.member[slot], self.weight[slot] = self.member[last], self.weight[last]
        self.products[slot] = self.products[last]
        for j in range(self.n):
            self.held[slot, j] = self.held[last, j]

    def write_log(self) -> None:
        if not self.log.enabled:
            return
        bounds = 0
        for slot in range(self.factor.size):
            bounds += 1 if self.label[self.member[slot]] < self.n else 0
        self.log.bounds, self.log.general = bounds, self.factor.size - bounds
        self.log.moving, self.log.cond_t = self.n - self.factor.size, self.factor.condition()
        self.log.write(self.violated, self.offset + self.objective, True)
