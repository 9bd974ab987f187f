"""An LP that is solved again and again, on one basis with its factors and weights.

New bounds and rows leave the basis dual feasible, so the dual simplex method follows them. New costs and
columns leave it primal feasible, so the primal method does.
"""

import math
from functools import partial
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_floats, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.model.proofs import ray_proof
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC, FIXED
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import certified
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import FEASIBLE, INFEASIBLE, OPTIMAL, OUTCOMES, SINGULAR, STALLED, UNBOUNDED
from qpsolve.sparse.basis.refactorization import NOT_DUE
from qpsolve.sparse.dual.editor import Editor
from qpsolve.sparse.dual.simplex import DualSimplex
from qpsolve.sparse.form import ScaledForm, new_basis, unscaled_proof
from qpsolve.sparse.log import SparseLog
from qpsolve.sparse.lp import configure, dual_tolerances
from qpsolve.sparse.primal.simplex import PrimalSimplex
from qpsolve.sparse.primal.steepest_edge import SteepestEdge

FEWEST_SPARE = 16  # rows, and columns
SPARE_ENTRIES = 2000  # at least; they cost memory, but no time
SPARE_SHARE = 0.02  # of the rows and of the columns; each spare one slows every pass a little
GROWING_SHARE = 0.3  # the same, once an LP has outgrown its spare ones
COST_DRIFT = 256.0  # the factor by which the largest cost may change before the objective is scaled anew
LARGEST_SPREAD = 2.0**20  # by which the largest cost may exceed the typical one
MANY_FLIPS = 30
LARGEST_EXPONENT = 200.0  # of a scale


class LastingLP:
    def __init__(
        self, problem: Problem, settings: Settings, guess: Guess, is_optimal: bool, is_growing: bool
    ) -> None:
        """The guess must have states."""
        n, m = problem.n, problem.m
        self.settings = settings
        self.log = SparseLog(False, False)
        form = ScaledForm(problem, settings, self.log)
        self.objective_scale = form.objective_scale
        self.largest_cost = np.abs(problem.c * form.scales[:n]).max()  # when that scale was chosen
        self.new_costs = 0  # at the last `load`
        share = GROWING_SHARE if is_growing else SPARE_SHARE
        spare_rows = FEWEST_SPARE + int(share * m)
        spare_columns = FEWEST_SPARE + int(share * n)

        # For each of the problem's variables and rows: its variable in the basis, and its scale
        slots = np.concatenate((np.arange(n), n + spare_columns + np.arange(m))).astype(np.int32)
        self.set_items(n, slots, form.scales)

        is_row = np.arange(n + m + spare_columns + spare_rows) >= n + spare_columns
        lower, upper = np.where(is_row, -np.inf, 0.0), np.where(is_row, np.inf, 0.0)
        lower[slots], upper[slots] = problem.all_lower / form.scales, problem.all_upper / form.scales
        A = form.A.padded(spare_rows, spare_columns)
        spare_entries = SPARE_ENTRIES + A.nnz // 2 + 2 * (n + m)
        self.basis = new_basis(A, lower, upper, floats(len(is_row)), settings, self.log, spare_entries)
        states, values = np.where(is_row, BASIC, FIXED), floats(len(is_row))
        states[slots], values[slots] = guess.states, problem.with_rows(guess.x) / form.scales
        self.basis.load(states, values)
        self.basis.factorize()

        self.dual = DualSimplex(self.basis)
        self.dual.pivot_tolerance = settings.pivot_tolerance
        self.dual.skips_final_recomputation = True  # `solution` recomputes, and the final check follows
        self.editor = Editor(self.dual, spare_rows, spare_columns)
        self.pricing = SteepestEdge(self.basis)
        self.primal = PrimalSimplex(self.basis, self.pricing)
        configure(self.primal, settings, "LP")
        self.primal_was_last = False  # if not, the primal method's weights are out of date
        self.load(as_floats(problem.c), as_floats(problem.all_lower), as_floats(problem.all_upper))

        # What is known of the basis. It only chooses the method, so a mistake costs no more than time.
        self.is_primal_feasible = is_optimal
        self.is_dual_feasible = is_optimal

    def set_items(self, n: int, slots: Ints, scales: Floats) -> None:
        """The arrays are never changed afterwards, since solutions share them."""
        self.n = n
        self.slots, self.scales = slots, scales
        self.slot, self.scale = slots, scales  # the same two, typed for compiled code

    def follow(self, guess: Guess) -> bool:
        """No: whatever kept it from this answer may lie in its scales."""
        return False

    # Changes of shape. Bounds and costs follow at the next solve.

    def add_rows(self, rows: SparseMatrix) -> bool:
        """False if there is no room, and then nothing has changed."""
        if not self.editor.has_room(rows.rows, 0, rows.nnz):
            return False
        new_slots, new_scales = ints(rows.rows), floats(rows.rows)
        slot: cython.int[::1] = new_slots
        scale: cython.double[::1] = new_scales
        for j in range(self.n):
            for e in range(rows.start[j], rows.start[j + 1]):
                scale[rows.index[e]] = max(scale[rows.index[e]], abs(rows.value[e]) * self.scale[j])
        for i in range(rows.rows):
            slot[i] = self.editor.take_row()
            scale[i] = self.power_of_two(scale[i])
        for j in range(self.n):
            for e in range(rows.start[j], rows.start[j + 1]):
                i = rows.index[e]
                self.editor.put(slot[i], self.slot[j], rows.value[e] * self.scale[j] / scale[i])
        self.set_items(
            self.n, np.concatenate((self.slots, new_slots)), np.concatenate((self.scales, new_scales))
        )
        self.is_primal_feasible = False
        return True

    def add_columns(self, columns: SparseMatrix) -> bool:
        """As `add_rows`."""
        if not self.editor.has_room(0, columns.columns, columns.nnz):
            return False
        n = self.n
        new_slots, new_scales = ints(columns.columns), floats(columns.columns)
        for j in range(columns.columns):
            largest: float = 0.0
            for e in range(columns.start[j], columns.start[j + 1]):
                largest = max(largest, abs(columns.value[e]) / self.scale[n + columns.index[e]])
            slot = self.editor.take_column()
            scale = 1.0 / self.power_of_two(largest)
            for e in range(columns.start[j], columns.start[j + 1]):
                k = n + columns.index[e]
                self.editor.put(self.slot[k], slot, columns.value[e] * scale / self.scale[k])
            new_slots[j], new_scales[j] = slot, scale
        slots = np.concatenate((self.slots[:n], new_slots, self.slots[n:]))
        scales = np.concatenate((self.scales[:n], new_scales, self.scales[n:]))
        self.set_items(n + columns.columns, slots, scales)
        return True

    def power_of_two(self, size: float) -> float:
        """The nearest, or 1 for a size of zero."""
        if size == 0.0:
            return 1.0
        exponent: float = min(max(math.log2(size), -LARGEST_EXPONENT), LARGEST_EXPONENT)
        return 2.0 ** math.floor(exponent + 0.5)

    def keep_only(self, kept: Mask) -> bool:
        """Of the variables and then the rows."""
        dropped: cython.int[::1] = self.slots[~kept]
        self.basis.store_values()
        for k in range(len(dropped)):
            j = dropped[k]
            is_column: bool = j < self.basis.n
            if is_column == (self.basis.state[j] == BASIC):  # the basis must change
                self.is_dual_feasible = False
            if is_column and self.basis.x[j] != 0.0:
                self.is_primal_feasible = False
            self.editor.drop(j)
        self.editor.commit()
        self.set_items(int(np.count_nonzero(kept[: self.n])), self.slots[kept], self.scales[kept])
        return True

    # Solving

    def solve(self, problem: Problem, control: Control, iteration_limit: int) -> Solution:
        self.log.iteration, self.log.iteration_limit = 0, iteration_limit
        self.basis.repairs_in_a_row = 0
        self.editor.commit()
        self.load(as_floats(problem.c), as_floats(problem.all_lower), as_floats(problem.all_upper))
        return certified(partial(self.attempt, problem, control), problem, self.settings, self.log)

    def load(self, c: Floats, lower: Floats, upper: Floats) -> None:
        """Take over the costs and bounds that have changed."""
        self.rescale_objective(c)
        self.new_costs = 0
        for k in range(self.n):
            j = self.slot[k]
            cost = c[k] * self.scale[k] * self.objective_scale
            if cost != self.basis.cost[j]:
                self.basis.cost[j] = cost
                self.new_costs += 1
                self.dual.costs.altered = True
                self.is_dual_feasible = False
        for k in range(len(self.slot)):
            j = self.slot[k]
            self.basis.scale[j] = self.scale[k]
            low, high = lower[k] / self.scale[k], upper[k] / self.scale[k]
            if low != self.basis.lower[j] or high != self.basis.upper[j]:
                self.change_bounds(j, low, high)

    def rescale_objective(self, c: Floats) -> None:
        """If all the costs have changed their size, or the tolerances would lose their meaning."""
        largest: float = 0.0
        exponents: float = 0.0
        count = 0
        for k in range(self.n):
            largest = max(largest, abs(c[k]) * self.scale[k])
        if largest == 0.0 or self.largest_cost / COST_DRIFT <= largest <= self.largest_cost * COST_DRIFT:
            return
        for k in range(self.n):
            if c[k] != 0.0:
                exponents += math.log2(abs(c[k])) + math.log2(self.scale[k])
                count += 1
        self.largest_cost = largest
        typical: float = max(2.0 ** (exponents / count), largest / LARGEST_SPREAD)
        self.objective_scale = 1.0 / self.power_of_two(typical)

    def change_bounds(self, j: cython.int, lower: float, upper: float) -> None:
        x, state = self.basis.x[j], self.basis.state[j]
        self.dual.change_bounds(j, lower, upper)
        if x != self.basis.x[j] or not lower <= x <= upper:
            self.is_primal_feasible = False
        if self.basis.state[j] != state and self.basis.state[j] != FIXED:
            self.is_dual_feasible = False

    def attempt(self, problem: Problem, control: Control, feasibility: float, optimality: float) -> Solution:
        solution = None
        if self.is_dual_feasible or not self.is_primal_feasible or self.flips_are_better():
            solution = self.by_dual(problem, control, feasibility, optimality)
        if solution is None:
            solution = self.by_primal(problem, control, feasibility, optimality)
        return solution

    def flips_are_better(self) -> bool:
        """Whether very many reduced costs have the wrong sign, and bound flips would mend them all."""
        if self.new_costs < MANY_FLIPS or self.basis.refactorization_reason != NOT_DUE:
            return False
        self.dual.costs.restore()
        self.dual.duals_stale = True
        self.basis.compute_multipliers()
        self.basis.compute_reduced_costs()
        flips = 0
        for j in range(self.basis.n):
            if self.basis.gain(j) > self.dual.costs.tolerance:
                if self.basis.upper[j] - self.basis.lower[j] == inf:
                    return False
                flips += 1
        return flips >= MANY_FLIPS

    def by_dual(
        self, problem: Problem, control: Control, feasibility: float, optimality: float
    ) -> Solution | None:
        """None if the primal method must go on from here."""
        feasibility, optimality = dual_tolerances(self.settings, feasibility, optimality)
        has_same_tolerances = (
            feasibility == self.dual.pricing.tolerance and optimality == self.dual.costs.tolerance
        )
        if self.is_dual_feasible and has_same_tolerances:
            self.dual.resume()
        else:
            self.dual.restart(feasibility, optimality, False)
        stop: cython.int = control.drive(self.dual, self.log)
        self.primal_was_last = False
        farkas = None
        if stop == INFEASIBLE and self.dual.leaving_excess() > self.settings.feasibility_tolerance:
            farkas = self.proof_from(problem, self.dual.farkas())
        self.is_primal_feasible = stop == OPTIMAL
        self.is_dual_feasible = not self.dual.costs.in_phase_one
        if self.dual.costs.altered:
            self.dual.duals_stale = True
        self.dual.restore_problem()
        if stop in (FEASIBLE, STALLED, SINGULAR) or (stop == INFEASIBLE and farkas is None):
            self.basis.repairs_in_a_row = 0
            return None
        solution = self.solution(stop, "dual simplex")
        solution.farkas = farkas
        return solution

    def by_primal(
        self, problem: Problem, control: Control, feasibility: float, optimality: float
    ) -> Solution:
        self.dual.pricing.store_weights()
        if not self.primal_was_last:
            self.pricing.reset_reference()
        self.primal_was_last = True
        self.primal.restart(feasibility, optimality)
        stop: cython.int = control.drive(self.primal, self.log)
        direction = self.primal.ray()[self.slots] * self.scales if stop == UNBOUNDED else None
        self.primal.recompute_if_stale()
        self.dual.pricing.restore_weights()
        self.dual.costs.altered = True  # the gradient is the primal method's
        self.is_primal_feasible = self.primal.ninf == 0
        self.is_dual_feasible = stop == OPTIMAL
        solution = self.solution(stop, "primal simplex")
        if self.primal.ninf:  # the sum of infeasibilities has no objective scale
            solution.multipliers *= self.objective_scale
            solution.objective_scale = 1.0
            solution.in_phase_one = True
        if stop == INFEASIBLE:
            solution.farkas = self.proof_from(problem, self.basis.pi.toarray())
        if direction is not None:
            solution.ray = ray_proof(problem, direction[: self.n], solution.values[: self.n])
        return solution

    def proof_from(self, problem: Problem, y: Floats) -> Floats | None:
        return unscaled_proof(problem, y[self.slots[self.n :] - self.basis.n], self.scales)

    def solution(self, stop: cython.int, method: str) -> Solution:
        self.basis.recompute_accurately()
        size = len(self.slot)
        values = np.empty(size)
        multipliers = np.empty(size)
        states = np.empty(size, np.int32)
        self.copy_answer(values, multipliers, states)
        status, detail = OUTCOMES[stop]
        solution = Solution(status, values, multipliers, states, self.log.iteration, detail)
        solution.method = method
        solution.scales = self.scales
        solution.objective_scale = self.objective_scale
        return solution

    def copy_answer(self, values: Floats, multipliers: Floats, states: Ints) -> None:
        for k in range(len(self.slot)):
            j = self.slot[k]
            values[k] = self.basis.x[j] * self.scale[k]
            multipliers[k] = self.basis.reported_multiplier(j) / (self.scale[k] * self.objective_scale)
            states[k] = self.basis.state[j]
