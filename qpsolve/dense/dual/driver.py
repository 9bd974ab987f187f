"""A strictly convex problem as a least-distance problem, for the dual method.

With H = RᵀR, V = R⁻¹ and x₀ the unconstrained minimum, x = x₀ + Vu makes the objective ½‖u‖² plus a
constant. The rows of M are those of V for the bounded variables and of AV for the rows, normalized.
"""

import numpy as np

from qpsolve.dense.curvature import Curvature, Definite
from qpsolve.dense.dual.block_steps import block_step
from qpsolve.dense.dual.least_distance import LeastDistance
from qpsolve.dense.log import DenseLog
from qpsolve.linalg.arrays import Floats, as_floats, as_ints
from qpsolve.linalg.dense.blocked import product
from qpsolve.model.matrices import dense
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC, active_bounds
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import OPTIMAL, OUTCOMES

REFINEMENTS = 2


class DualDriver:
    def __init__(
        self, curvature: Curvature, triangle: Definite, log: DenseLog, every_variable: bool = False
    ) -> None:
        """With `every_variable`, free ones get a row of M too, so that they can be given bounds later."""
        self.problem = problem = curvature.problem
        self.log, self.A, n = log, dense(problem.A), problem.n
        self.V, self.kernels = as_floats(curvature.kernels.inverse_upper(triangle.R)), curvature.kernels
        self.centre = self.V @ ((0.0 if triangle.b is None else triangle.b) - problem.c @ self.V)
        has_row = np.isfinite(problem.all_lower) | np.isfinite(problem.all_upper)
        has_row[:n] |= every_variable
        self.bounded = np.flatnonzero(has_row)
        variables = self.bounded[self.bounded < n]
        rows = self.bounded[len(variables) :] - n
        M = np.empty((len(self.bounded), n))
        np.take(self.V, variables, 0, M[: len(variables)], "clip")
        M[len(variables) :] = product(self.A if len(rows) == problem.m else self.A[rows], self.V)
        self.lengths = np.sqrt(np.einsum("ij,ij->i", M, M))
        self.lengths[self.lengths == 0] = 1.0
        M *= 1 / self.lengths[:, None]
        offset = problem.objective(self.centre)
        self.method = LeastDistance(M, as_ints(self.bounded), offset, curvature.kernels, log)

    def set_bounds(self, tolerance: float) -> None:
        problem, method = self.problem, self.method
        at_centre = problem.with_rows(self.centre)
        np.asarray(method.lower)[:] = (problem.all_lower - at_centre)[self.bounded] / self.lengths
        np.asarray(method.upper)[:] = (problem.all_upper - at_centre)[self.bounded] / self.lengths
        np.asarray(method.tolerance)[:] = tolerance / self.lengths

    def solve(self, tolerance: float, control: Control) -> Solution:
        problem, method = self.problem, self.method
        self.set_bounds(tolerance)
        self.log.stage("Dual active-set method.")
        while control.allows_iteration(self.log):
            method.survey()
            if not block_step(method, self.kernels):
                break
        stop = control.drive(method, self.log)

        slots = np.asarray(method.slot_at)[: method.factor.size]
        members = np.asarray(method.member)[slots]
        states = np.full(problem.n + problem.m, BASIC, np.int32)
        states[self.bounded] = method.state
        x, multipliers = self.centre + self.V @ method.u, np.zeros(problem.n + problem.m)
        multipliers[self.bounded[members]] = np.asarray(method.weight)[slots] / self.lengths[members]
        targets = active_bounds(states, problem.all_lower, problem.all_upper)
        if stop == OPTIMAL:
            for _ in range(REFINEMENTS):
                self.refine(x, multipliers, targets)
            x = np.where(states[: problem.n] == BASIC, x, targets[: problem.n])
        status, detail = OUTCOMES[stop]
        return Solution(status, problem.with_rows(x), multipliers, states, self.log.iteration, detail)

    def refine(self, x: Floats, multipliers: Floats, targets: Floats) -> None:
        """One step of iterative refinement on the original optimality conditions."""
        problem, method, size = self.problem, self.method, self.method.factor.size
        slots, held = np.asarray(method.slot_at)[:size], np.asarray(method.held)[:size]
        members = np.asarray(method.member)[slots]
        active = self.bounded[members]
        residual = problem.gradient(x) - multipliers[: problem.n] - multipliers[problem.n :] @ self.A
        turned = residual @ self.V
        missing = (targets - problem.with_rows(x))[active] / self.lengths[members]
        change = as_floats(missing + (held @ turned)[slots])
        method.factor.solve_transposed(change)
        method.factor.solve(change)
        by_slot = np.empty(size)
        by_slot[slots] = change
        x += self.V @ (by_slot @ held - turned)
        multipliers[active] += change / self.lengths[members]
