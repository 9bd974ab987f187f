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

REFINEMENTS = 2  # steps of iterative refinement, to win back what the Gram matrix of M's rows loses


class DualDriver:
    def __init__(
        self, curvature: Curvature, definite: Definite, log: DenseLog, every_variable: bool = False
    ) -> None:
        """With `every_variable`, free ones get a row of M too, so that they can be given bounds later."""
        problem = curvature.problem
        n = problem.n
        self.problem = problem
        self.log = log
        self.kernels = curvature.kernels
        self.A = dense(problem.A)
        self.V = as_floats(self.kernels.inverse_upper(definite.R))
        b = 0.0 if definite.b is None else definite.b
        self.centre = self.V @ (b - problem.c @ self.V)  # x₀
        has_row = np.isfinite(problem.all_lower) | np.isfinite(problem.all_upper)
        has_row[:n] |= every_variable
        self.bounded = np.flatnonzero(has_row)  # the variable or row behind each row of M
        variables = self.bounded[self.bounded < n]
        rows = self.bounded[len(variables) :] - n
        M = np.empty((len(self.bounded), n))
        np.take(self.V, variables, axis=0, out=M[: len(variables)], mode="clip")  # "clip" avoids a buffer
        M[len(variables) :] = product(self.A if len(rows) == problem.m else self.A[rows], self.V)
        self.lengths = np.sqrt(np.einsum("ij,ij->i", M, M))  # of M's rows before they are normalized
        self.lengths[self.lengths == 0] = 1.0
        M *= 1 / self.lengths[:, None]
        offset = problem.objective(self.centre)
        self.method = LeastDistance(M, as_ints(self.bounded), offset, self.kernels, log)

    def set_bounds(self, tolerance: float) -> None:
        """Bring the problem's bounds, and the feasibility tolerance, to the units of M's rows."""
        problem = self.problem
        method = self.method
        at_centre = problem.with_rows(self.centre)
        np.asarray(method.lower)[:] = (problem.all_lower - at_centre)[self.bounded] / self.lengths
        np.asarray(method.upper)[:] = (problem.all_upper - at_centre)[self.bounded] / self.lengths
        np.asarray(method.tolerance)[:] = tolerance / self.lengths

    def solve(self, tolerance: float, control: Control) -> Solution:
        self.set_bounds(tolerance)
        self.log.stage("Dual active-set method.")
        while control.allows_iteration(self.log):
            self.method.log_before_block_step()
            if not block_step(self.method, self.kernels):
                break
        return self.solution(control.drive(self.method, self.log))

    def solution(self, stop: int) -> Solution:
        """The method's point and multipliers in the problem's own terms, refined if they are optimal."""
        problem = self.problem
        method = self.method
        slots = np.asarray(method.slot_at)[: method.factor.size]
        members = np.asarray(method.member)[slots]
        states = np.full(problem.n + problem.m, BASIC, np.int32)
        states[self.bounded] = method.state
        x = self.centre + self.V @ method.u
        multipliers = np.zeros(problem.n + problem.m)
        multipliers[self.bounded[members]] = np.asarray(method.multiplier)[slots] / self.lengths[members]
        targets = active_bounds(states, problem.all_lower, problem.all_upper)
        if stop == OPTIMAL:
            for _ in range(REFINEMENTS):
                self.refine(x, multipliers, targets)
            x = np.where(states[: problem.n] == BASIC, x, targets[: problem.n])
        status, detail = OUTCOMES[stop]
        return Solution(status, problem.with_rows(x), multipliers, states, self.log.iteration, detail)

    def refine(self, x: Floats, multipliers: Floats, targets: Floats) -> None:
        """One step of iterative refinement on the original optimality conditions."""
        problem = self.problem
        method = self.method
        size = method.factor.size
        slots = np.asarray(method.slot_at)[:size]
        working_rows = np.asarray(method.working_rows)[:size]
        members = np.asarray(method.member)[slots]
        active = self.bounded[members]
        residual = problem.gradient(x) - multipliers[: problem.n] - multipliers[problem.n :] @ self.A
        dual_residual = residual @ self.V  # in the coordinates of u
        primal_residual = (targets - problem.with_rows(x))[active] / self.lengths[members]
        change = as_floats(primal_residual + (working_rows @ dual_residual)[slots])
        method.factor.solve_transposed(change)
        method.factor.solve(change)
        by_slot = np.empty(size)
        by_slot[slots] = change
        x += self.V @ (by_slot @ working_rows - dual_residual)
        multipliers[active] += change / self.lengths[members]
