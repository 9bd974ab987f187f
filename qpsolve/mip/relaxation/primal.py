"""Nodes re-solved by the documented primal method: for H02CEF, and for a QP that is only semidefinite.

In a QP, a variable that its new bounds exclude is led to them by `parametric` steps; in an LP, by phase 1.
"""

from collections.abc import Callable, Sequence
from math import inf
from typing import Any

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, floats, ints
from qpsolve.mip.relaxation.base import Relaxation
from qpsolve.mip.relaxation.parametric import Parametric
from qpsolve.model.states import BASIC, SUPERBASIC
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import INACCURATE, OPTIMAL
from qpsolve.sparse.basis.refactorization import INCONSISTENT
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.primal.simplex import PrimalSimplex
from qpsolve.sparse.qp.reduced_gradient import ReducedGradient

STRICT_SHARE = 1e-4  # of the optimality tolerance


class PrimalRelaxation(Relaxation):
    def __init__(
        self,
        form: ScaledForm,
        method: PrimalSimplex,
        tolerances: Sequence[float],
        repair: Callable[[], None],
        control: Control,
    ) -> None:
        """`repair` chooses a better basis when the method asks for one."""
        Relaxation.__init__(self, form.problem.n, form.log, control)
        self.basis = form.basis
        self.method = method
        self.repair = repair
        self.quadratic: Any = method if isinstance(method, ReducedGradient) else None
        self.parametric: Any = None if self.quadratic is None else Parametric(self.quadratic)
        self.scale, self.offset = form.objective_scale, form.problem.constant
        self.feasibility, self.optimality = tolerances

        # The bounds that wait for the next solve
        self.pending = 0
        self.pending_variable = ints(form.problem.n)
        self.pending_lower, self.pending_upper = floats(form.problem.n), floats(form.problem.n)
        self.place = np.full(form.problem.n, -1, np.int32)  # of each variable among them

    def set_bounds(self, j: cython.int, lower: float, upper: float) -> None:
        """Bounds that only widen apply at once, to leave the most room for the steps to the others."""
        lower, upper = lower / self.basis.scale[j], upper / self.basis.scale[j]
        if lower != self.basis.lower[j] or upper != self.basis.upper[j] or self.place[j] >= 0:
            self.impose(j, min(lower, self.basis.lower[j]), max(upper, self.basis.upper[j]))
            if self.place[j] < 0:
                self.place[j] = self.pending
                self.pending_variable[self.pending] = j
                self.pending += 1
            self.pending_lower[self.place[j]], self.pending_upper[self.place[j]] = lower, upper

    def impose(self, j: cython.int, lower: float, upper: float) -> None:
        self.basis.lower[j], self.basis.upper[j] = lower, upper
        row = self.basis.row_of[j]
        if row >= 0:
            self.basis.low[row], self.basis.high[row] = lower, upper
        elif self.basis.state[j] == SUPERBASIC:
            if not lower <= self.basis.x[j] <= upper or lower == upper:
                self.quadratic.hold_superbasics()
                self.basis.place(j, self.basis.x[j])
        elif self.basis.state[j] != BASIC:
            self.basis.place(j, self.basis.x[j])

    def solve(self, cutoff: float, iterations: cython.longlong) -> int:
        self.log.iteration_limit = self.log.iteration + iterations
        for k in range(self.pending):
            j = self.pending_variable[k]
            lower, upper = self.pending_lower[k], self.pending_upper[k]
            self.place[j] = -1
            if self.quadratic is not None:
                self.parametric.lead_within(j, lower, upper)
            self.impose(j, lower, upper)
        self.pending = 0
        if self.quadratic is not None:
            self.quadratic.newton_steps = 0
        with cython.gil:
            self.method.restart(self.feasibility, self.optimality)
        stop = self.drive(self.method)
        while stop == INACCURATE:
            with cython.gil:
                self.repair()
            stop = self.drive(self.method)
        if stop == OPTIMAL:
            self.objective = self.method.objective / self.scale + self.offset
            self.copy_point()
        return stop

    def solve_strictly(self, iterations: cython.longlong) -> int:
        usual = self.optimality
        self.optimality = STRICT_SHARE * usual
        self.basis.refactorization_reason = INCONSISTENT
        stop = self.solve(inf, min(iterations, 1000 + self.basis.size))
        self.optimality = usual
        return stop

    def copy_point(self) -> None:
        self.basis.store_values()
        for j in range(self.basis.n):
            self.x[j] = self.basis.x[j] * self.basis.scale[j]

    def copy_multipliers(self, stop: cython.int, y: Floats) -> None:
        self.copy_point()
        self.basis.compute_multipliers()
        self.basis.pi.copy_to(y, 1.0 / self.scale)
        for i in range(self.basis.m):
            y[i] /= self.basis.scale[self.basis.n + i]

    def work(self) -> int:
        return self.method.work()
