"""LP nodes, re-solved by the dual simplex method. Columns are not scaled, so cuts can work on the basis."""

from math import inf
from typing import Any

import cython

from qpsolve.linalg.arrays import Floats
from qpsolve.mip.relaxation import Relaxation
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, HELD
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import FEASIBLE, INFEASIBLE, ITERATION_LIMIT, OPTIMAL, SINGULAR, STALLED
from qpsolve.sparse.basis.refactorization import INCONSISTENT, NOT_DUE
from qpsolve.sparse.dual.simplex import DualSimplex
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.primal.simplex import PrimalSimplex
from qpsolve.sparse.primal.steepest_edge import SteepestEdge

STRICT_SHARE = 1e-4  # of the optimality tolerance


class LinearRelaxation(Relaxation):
    def __init__(self, form: ScaledForm, dual: DualSimplex, control: Control) -> None:
        Relaxation.__init__(self, form.problem.n, form.log, control)
        self.scale, self.offset, self.stops_early = form.objective_scale, form.problem.constant, True
        self.dual, self.basis, self.earlier_work = dual, dual.basis, 0
        self.primal: Any = None
        self.by_primal = False  # which method gave the last verdict

    def replace(self, dual: DualSimplex) -> None:
        """After rows were added or removed."""
        self.earlier_work += self.basis.work() + 20 * self.basis.matrix.entries
        self.dual, self.basis, self.primal = dual, dual.basis, None

    def set_bounds(self, j: cython.int, lower: float, upper: float) -> int:
        if lower != self.basis.lower[j] or upper != self.basis.upper[j]:
            self.dual.set_bounds(j, lower, upper)
        return 0

    def solve(self, cutoff: float, iterations: cython.longlong) -> int:
        self.log.iteration_limit = self.log.iteration + iterations
        self.dual.cutoff, self.dual.skips_final_recomputation = (cutoff - self.offset) * self.scale, True
        if not self.dual.may_start_phase_one:  # otherwise it has just been started
            self.dual.resume()
        stop = self.drive(self.dual)
        value = self.dual.objective
        if self.dual.costs.in_phase_one:
            self.dual.restore_problem()
            value = -1e300
        self.by_primal = stop == FEASIBLE or stop == STALLED or stop == SINGULAR
        if self.by_primal:
            stop = self.finish_with_primal(self.dual.costs.tolerance)
            value = self.basis.linear_objective() if stop == OPTIMAL else -1e300
        elif stop == ITERATION_LIMIT and self.dual.perturbed:
            value = self.dual.costs.proven_bound()
        self.objective = value / self.scale + self.offset
        if stop == OPTIMAL:
            self.copy_point()
            self.basis.other_work += 2 * self.basis.size
        return stop

    def solve_strictly(self, iterations: cython.longlong) -> int:
        self.log.iteration_limit = self.log.iteration + min(iterations, 1000 + self.basis.size)
        self.dual.cutoff, self.dual.skips_final_recomputation = inf, False
        self.dual.resume()
        self.basis.refactorization_reason = INCONSISTENT
        stop = self.drive(self.dual)
        self.by_primal = stop == OPTIMAL or stop == FEASIBLE
        if self.by_primal:
            stop = self.finish_with_primal(STRICT_SHARE * self.dual.costs.tolerance)
        if stop == OPTIMAL:
            self.objective = self.basis.linear_objective() / self.scale + self.offset
        return stop

    def copy_point(self) -> None:
        self.basis.store_values()
        for j in range(self.basis.n):
            self.x[j] = self.basis.x[j]

    def copy_multipliers(self, stop: cython.int, y: Floats) -> int:
        """They are those of the scaled rows, cuts included."""
        self.copy_point()
        if stop == INFEASIBLE and not self.by_primal:
            self.dual.rho.copy_to(y, self.dual.sign)
        elif self.basis.refactorization_reason == NOT_DUE:
            self.basis.compute_multipliers()
            self.basis.pi.copy_to(y, 1.0 / self.scale)
        else:
            y[:] = 0.0
        return 0

    def finish_with_primal(self, optimality: float) -> int:
        if self.primal is None:
            self.primal = PrimalSimplex(self.basis, SteepestEdge(self.basis))
        self.dual.pricing.store_weights()
        self.basis.repairs_in_a_row = 0
        self.primal.restart(10.0 * self.dual.pricing.tolerance, optimality)
        stop = self.drive(self.primal)
        self.primal.recompute_if_stale()
        self.basis.return_to_bounds()
        self.dual.pricing.restore_weights()
        self.dual.costs.altered = True
        return stop

    def work(self) -> int:
        return self.earlier_work + self.basis.work()

    def saved(self) -> Any:
        """Two bits for each variable."""
        packed = bytearray((self.basis.size + 3) // 4)
        view: cython.uchar[::1] = packed
        for j in range(self.basis.size):
            state = self.basis.state[j]
            code = 3 if state == BASIC else 2 if state == HELD else 1 if state == AT_UPPER else 0
            view[j >> 2] |= code << 2 * (j & 3)
        return packed

    def load(self, saved: Any) -> int:
        view: cython.uchar[::1] = saved
        self.dual.pricing.store_weights()
        for j in range(self.basis.size):
            code = view[j >> 2] >> 2 * (j & 3) & 3
            state = BASIC if code == 3 else HELD if code == 2 else AT_UPPER if code == 1 else AT_LOWER
            self.basis.state[j] = state
        self.basis.adopt_states()
        return 0
