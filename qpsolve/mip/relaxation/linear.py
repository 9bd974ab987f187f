"""LP nodes, re-solved by the dual simplex method. Columns are not scaled, so cuts can work on the basis."""

import math
from math import inf
from typing import Any

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, ints
from qpsolve.linalg.chance import Chance
from qpsolve.mip.relaxation.base import Relaxation
from qpsolve.mip.relaxation.cut_rows import CutRows
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, HELD
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import FEASIBLE, INFEASIBLE, ITERATION_LIMIT, OPTIMAL, SINGULAR, STALLED
from qpsolve.sparse.basis.refactorization import INCONSISTENT, NOT_DUE
from qpsolve.sparse.dual.backup import Backup
from qpsolve.sparse.dual.simplex import DualSimplex
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.primal.simplex import PrimalSimplex
from qpsolve.sparse.primal.steepest_edge import SteepestEdge

STRICT_SHARE = 1e-4  # of the optimality tolerance
STRICT_ITERATIONS = 1000  # and one more for each variable and row
PRIMAL_LOOSENING = 10.0  # of the feasibility tolerance, part of which EXPAND spends
UNKNOWN = -1e300  # an objective that bounds nothing
SETUP_WORK = 20  # for each entry of a new LP

DEGENERATE = 0.25  # the share of solves that stall, from which all start with perturbed costs
DEGENERACY_WEIGHT = 0.1  # of the last solve in that share
DEGENERACY_DECAY = 0.99  # for each that starts perturbed, so that the question is asked again

# A saved steepest-edge weight
LEVELS = 65536.0
LEVELS_PER_OCTAVE = 1024.0


class LinearRelaxation(Relaxation):
    def __init__(self, form: ScaledForm, dual: DualSimplex, control: Control, chance: Chance) -> None:
        Relaxation.__init__(self, form.problem.n, form.log, control)
        self.stops_early = True
        self.scale = form.objective_scale
        self.offset = form.problem.constant
        self.chance = chance
        self.earlier_work = 0  # of the methods that this one replaced
        self.degeneracy = 0.0  # the share of recent solves that perturbed the costs
        self.by_primal = False  # which method gave the last verdict
        self.take(CutRows(dual, form.problem.m, ints(0)))

    def take(self, cuts: CutRows) -> None:
        self.cuts = cuts
        self.dual = cuts.dual
        self.basis = self.dual.basis
        self.backup = Backup(self.dual)
        self.primal: Any = None  # until it is needed
        self.state_bytes = (self.basis.size + 3) // 4
        self.basis_bytes = self.state_bytes + 2 * self.basis.m
        for j in range(self.basis.size):
            self.dual.costs.random[j] = 1.0 + self.chance.uniform()

    def resize(self, rows: int, entries: int) -> None:
        """Leave room for just so many more cuts and their entries. Saved bases are no use after that."""
        self.earlier_work += self.basis.work() + SETUP_WORK * self.basis.matrix.entries
        self.take(self.cuts.resized(rows, entries))

    def grow(self, rows: int, entries: int) -> None:
        """By so many slots, with room for so many more entries. Saved bases serve once they are `widened`."""
        self.earlier_work += self.basis.work() + SETUP_WORK * self.basis.matrix.entries
        self.take(self.cuts.grown(rows, entries))

    def widened(self, records: Any) -> Any:
        """The new slots come last, and `load` makes their slacks basic."""
        count, width = records.shape
        if width == self.basis_bytes:
            return records
        weight_bytes = 2 * ((4 * width - self.basis.n) // 9)  # since width = ⌈(n + m) / 4⌉ + 2m
        state_bytes = width - weight_bytes
        wider = np.zeros((count, self.basis_bytes), np.uint8)
        wider[:, :state_bytes] = records[:, :state_bytes]
        wider[:, self.state_bytes : self.state_bytes + weight_bytes] = records[:, state_bytes:]
        return wider

    def start_from(self, states: Ints) -> None:
        """Those of an optimum that was found by other means, before there are cuts."""
        self.basis.load(states, np.zeros(self.basis.size))
        self.dual.restart(self.dual.pricing.tolerance, self.dual.costs.tolerance, perturb=False)

    def set_bounds(self, j: cython.int, lower: float, upper: float) -> None:
        if lower != self.basis.lower[j] or upper != self.basis.upper[j]:
            self.dual.move_bounds(j, lower, upper)

    def solve(self, cutoff: float, iterations: cython.longlong) -> int:
        self.log.iteration_limit = self.log.iteration + iterations
        self.dual.cutoff = (cutoff - self.offset) * self.scale
        self.dual.skips_final_recomputation = True
        self.dual.has_proofs_checked = True
        self.dual.costs.stays_near = True  # a cold start is perturbed already
        if not self.dual.may_start_phase_one:  # otherwise it has just been started
            self.dual.resume_in_place()
        stop = self.run_dual()
        value: float = self.dual.objective
        if self.dual.costs.in_phase_one:
            with cython.gil:
                self.dual.restore_problem()
            self.dual.values_stale = self.dual.duals_stale = True
            value = UNKNOWN
        self.by_primal = stop == FEASIBLE or stop == STALLED or stop == SINGULAR
        if self.by_primal and self.basis.lu.is_frozen:  # a trial needs only an estimate
            stop = ITERATION_LIMIT
        elif self.by_primal:
            stop = self.finish_with_primal(self.dual.costs.tolerance)
            value = self.basis.linear_objective() if stop == OPTIMAL else UNKNOWN
        elif stop == ITERATION_LIMIT and self.dual.perturbed and self.basis.refactorization_reason == NOT_DUE:
            value = self.dual.costs.proven_bound()
        self.objective = value / self.scale + self.offset
        if stop == OPTIMAL:
            self.copy_point()
        return stop

    def run_dual(self) -> int:
        """Where most solves come to perturb the costs, they do so at once."""
        if self.degeneracy > DEGENERATE and not self.dual.perturbed:
            self.dual.costs.perturb()
            self.dual.perturbed = self.dual.duals_stale = True
            self.degeneracy *= DEGENERACY_DECAY
            return self.drive(self.dual)
        stop = self.drive(self.dual)
        self.degeneracy += DEGENERACY_WEIGHT * ((1.0 if self.dual.perturbed else 0.0) - self.degeneracy)
        return stop

    def solve_strictly(self, iterations: cython.longlong) -> int:
        self.log.iteration_limit = self.log.iteration + min(iterations, STRICT_ITERATIONS + self.basis.size)
        self.dual.cutoff = inf
        self.dual.skips_final_recomputation = False
        self.dual.has_proofs_checked = False
        self.dual.begin(False, False)
        self.basis.refactorization_reason = INCONSISTENT
        stop = self.drive(self.dual)
        self.by_primal = stop == OPTIMAL or stop == FEASIBLE
        if self.by_primal:
            stop = self.finish_with_primal(STRICT_SHARE * self.dual.costs.tolerance)
        if stop == OPTIMAL:
            self.objective = self.basis.linear_objective() / self.scale + self.offset
        return stop

    def finish_with_primal(self, optimality: float) -> int:
        self.dual.pricing.store_weights()
        self.basis.repairs_in_a_row = 0
        with cython.gil:
            if self.primal is None:
                self.primal = PrimalSimplex(self.basis, SteepestEdge(self.basis))
            self.primal.restart(PRIMAL_LOOSENING * self.dual.pricing.tolerance, optimality)
        stop = self.drive(self.primal)
        with cython.gil:
            self.primal.recompute_if_stale()
        self.basis.return_to_bounds()
        self.dual.pricing.restore_weights()
        self.dual.costs.altered = self.dual.costs.is_distorted = True  # the gradient may be that of phase 1
        self.dual.values_stale = self.dual.duals_stale = True
        return stop

    def copy_point(self) -> None:
        self.basis.store_values()
        for j in range(self.basis.n):
            self.x[j] = self.basis.x[j]
        self.basis.other_work += self.basis.size

    def copy_multipliers(self, stop: cython.int, y: Floats) -> None:
        """They are those of the scaled rows, cuts included."""
        self.copy_point()
        self.cuts.note_solve()
        if stop == INFEASIBLE and not self.by_primal:
            self.dual.rho.copy_to(y, self.dual.sign)
        elif self.basis.refactorization_reason == NOT_DUE:
            self.basis.compute_multipliers()
            self.basis.pi.copy_to(y, 1.0 / self.scale)
        else:
            y[:] = 0.0

    def work(self) -> int:
        return self.earlier_work + self.basis.work()

    def save(self, packed: Any) -> int:
        """Two bits for each variable's state, then two bytes for the logarithm of each basic one's weight."""
        packed[:] = 0
        for j in range(self.basis.size):
            state = self.basis.state[j]
            code = 3 if state == BASIC else 2 if state == HELD else 1 if state == AT_UPPER else 0
            packed[j >> 2] |= code << 2 * (j & 3)
        place = self.state_bytes
        for j in range(self.basis.size):
            if self.basis.state[j] == BASIC and place < self.basis_bytes:
                row = self.basis.row_of[j]
                weight: float = self.dual.pricing.weight[row] if row >= 0 else self.dual.pricing.weight_of[j]
                level: float = LEVELS / 2 + LEVELS_PER_OCTAVE * math.log2(weight) if weight > 0.0 else 0.0
                whole: cython.int = int(min(max(level, 0.0), LEVELS - 1))
                packed[place], packed[place + 1] = whole >> 8, whole & 255
                place += 2
        self.basis.other_work += self.basis.size + 4 * self.basis.m
        return self.cuts.epoch

    def load(self, packed: Any, epoch: cython.int) -> None:
        """The slack of a newer cut is basic. If an active cut has left, the factorization mends the basis."""
        for j in range(self.basis.size):
            code = packed[j >> 2] >> 2 * (j & 3) & 3
            self.basis.state[j] = (
                BASIC if code == 3 else HELD if code == 2 else AT_UPPER if code == 1 else AT_LOWER
            )
        place = self.state_bytes
        for j in range(self.basis.size):
            if self.basis.state[j] == BASIC and place < self.basis_bytes:
                level: float = 256.0 * packed[place] + packed[place + 1]
                self.dual.pricing.weight_of[j] = math.exp2((level - LEVELS / 2) / LEVELS_PER_OCTAVE)
                place += 2
        for slot in range(self.cuts.slots):
            if self.cuts.number[slot] < 0 or self.cuts.born[slot] > epoch:
                self.basis.state[self.cuts.first_slack + slot] = BASIC
        self.basis.adopt_states()  # then no variable has a row, so no stale weight is stored over these
        self.basis.other_work += 4 * self.basis.size

    def begin_trials(self) -> None:
        self.backup.save()

    def take_back(self) -> None:
        self.backup.restore()

    def end_trials(self) -> None:
        self.backup.release()
