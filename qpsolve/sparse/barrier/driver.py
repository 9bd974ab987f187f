"""The path for large problems: the barrier method, polishing, and crossover to a basis."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.linalg.clock import Stopped
from qpsolve.model.guess import Guess
from qpsolve.model.optimality import PROMISED, violations
from qpsolve.model.solution import Solution
from qpsolve.model.states import (
    BASIC,
    HELD,
    SUPERBASIC,
    active_bounds,
    on_bound,
    optimal_signs,
)
from qpsolve.runtime.certify import EXACT, accepted_residuals, aims_for_exact, is_good_enough, leniency_of
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import ITERATION_LIMIT, OPTIMAL
from qpsolve.sparse.barrier.interior_point import Barrier, StallDetection
from qpsolve.sparse.barrier.kkt import KKT
from qpsolve.sparse.barrier.polishing import FAULT, Polishing
from qpsolve.sparse.crossover.driver import with_basis
from qpsolve.sparse.form import ScaledForm

TARGETS = (1e-8, 1e-11, 1e-14)  # of the barrier's error; polishing is tried at each
NEAR_ENOUGH = 1e-4  # a barrier that stalls with a larger error has not found the active set
MOST_CHANGES = 20  # iterations of one polishing
MOST_STALLED_CHANGES = 2  # those among them with no fewer faults than the best before
UNMOVED = 100 * FAULT  # a first solve that moves a warm start by less, relatively, counts as no iteration


def start_as_solution(start: Guess, form: ScaledForm) -> Solution | None:
    """The start as a solution, if its states, values and multipliers agree and are optimal."""
    problem = form.problem
    states = start.states
    if states is None or start.multipliers is None:
        return None
    held = on_bound(states)
    bounds = active_bounds(states, problem.all_lower, problem.all_upper)
    values = problem.with_rows(start.x)
    if not np.allclose(values[held], bounds[held], rtol=PROMISED, atol=PROMISED):
        return None
    solution = Solution("optimal", np.where(held, bounds, values), start.multipliers * held, states.copy())
    solution.scales = form.scales
    solution.objective_scale = form.objective_scale
    return solution if is_good_enough(solution, problem, form.settings) else None


class Iterate(NamedTuple):
    """In scaled units, for the variables and then the rows."""

    values: Floats
    multipliers: Floats
    states: Ints


class BarrierPath:
    def __init__(self, form: ScaledForm, control: Control) -> None:
        self.form = form
        self.log = form.log
        self.control = control
        self.problem = form.scaled_problem()
        self.kkt = KKT(form.H, form.A)
        self.aim = EXACT if aims_for_exact(form.settings) else PROMISED  # the error that ends the search
        self.best: Solution | None = None  # the acceptable answer with the least unscaled error
        self.best_error = np.inf
        self.near_optimum: tuple[Floats, Ints] | None = None  # the barrier's x and states, if it came close
        values = self.problem.with_rows(np.clip(0.0, self.problem.lower, self.problem.upper))
        all_free = np.full(len(values), BASIC, np.int32)
        self.current = Iterate(values, np.zeros(len(values)), all_free)  # reported if a limit stops the solve

    @property
    def is_done(self) -> bool:
        return self.best_error <= self.aim

    def solve(self, start: Guess | None) -> Solution | None:
        """From a warm start if there is one, and otherwise or after it by the barrier method."""
        try:
            confirmed = None if start is None else self.resume(start)
            if confirmed is not None:
                return confirmed
            if not self.is_done:
                self.follow_barrier()
        except Stopped:
            if self.best is None:
                self.control.report(self.log)
                return self.solution(self.control.reason_to_stop() or ITERATION_LIMIT, self.current)
        self.control.report(self.log)
        return None if self.best is None else self.crossover(self.best)

    def resume(self, start: Guess) -> Solution | None:
        """Polish a warm start. Return that start itself if it is optimal as it stands."""
        assert start.states is not None
        form = self.form
        n = self.problem.n
        x = start.x / form.scales[:n]
        y = np.zeros(self.problem.m)
        if start.multipliers is not None:
            y = (start.multipliers * form.scales * form.objective_scale)[n:]
        solution = start_as_solution(start, form)
        if solution is None:
            self.polish(x, y, start.states, warm=True)
            return None
        polishing = Polishing(self.problem, self.kkt, x, y, start.states)
        polishing.solve()
        self.best_error = 0.0
        self.record(0.0, solution.values / form.scales, self.problem.objective(x), 0.0, counts=False)
        self.control.report(self.log)
        return replace(solution, detail="weak" if polishing.has_flat_direction() else "")

    def follow_barrier(self) -> None:
        self.log.stage("Barrier method.")
        barrier = Barrier(self.problem, self.kkt)
        self.check_limits()
        barrier.start()
        progress = StallDetection(barrier)
        for target in TARGETS:
            while barrier.error > target and not progress.has_stalled:
                self.check_limits()
                barrier.iterate()
                progress.update()
                if np.isfinite(barrier.error):
                    self.current = Iterate(barrier.values, barrier.multipliers, self.current.states)
                    self.record(barrier.step, barrier.values, barrier.objective, barrier.dual_norm)
            best = progress.best
            if best.error > NEAR_ENOUGH:
                return
            self.near_optimum = best.x * self.form.scales[: self.problem.n], best.states()
            self.polish(best.x, best.multipliers[self.problem.n :], best.states(), warm=False)
            if self.is_done or progress.has_stalled:
                return

    def polish(self, x: Floats, y: Floats, states: Ints, warm: bool) -> None:
        self.log.stage("Active-set method on the KKT factors.")
        polishing = Polishing(self.problem, self.kkt, x, y, states)
        fewest_faults = np.inf
        stalled_changes = 0
        for change in range(MOST_CHANGES):
            if change or not warm:
                self.check_limits()
            polishing.solve()
            if not np.isfinite(polishing.error):
                return
            self.current = Iterate(polishing.values, polishing.multipliers, polishing.states)
            new_x = polishing.values[: len(x)]
            moved = np.abs(new_x - x).max() > UNMOVED * (1 + np.abs(x).max())
            counts = bool(change or moved or not warm)
            self.record(1.0, polishing.values, self.problem.objective(new_x), polishing.error, counts)
            faults = polishing.faults()
            count = sum(map(np.count_nonzero, faults))
            self.keep_if_best(polishing)
            if count < fewest_faults:
                fewest_faults = count
            else:
                stalled_changes += 1
            if self.is_done or not count or stalled_changes > MOST_STALLED_CHANGES:
                return
            polishing.change_working_set(*faults)

    def keep_if_best(self, polishing: Polishing) -> None:
        problem = self.form.problem
        multipliers = np.where(
            optimal_signs(polishing.states) * polishing.multipliers < 0, 0.0, polishing.multipliers
        )
        solution = self.solution(OPTIMAL, Iterate(polishing.values, multipliers, polishing.states))
        errors = solution.residuals(problem, leniency_of(self.form.settings))
        if errors.within(*accepted_residuals(self.form.settings)) and errors.worst < self.best_error:
            self.best = replace(solution, detail="weak" if polishing.has_flat_direction() else "")
            self.best_error = errors.worst

    def crossover(self, solution: Solution) -> Solution:
        problem = self.form.problem
        pushed, chosen = with_basis(solution, self.form, self.kkt.ldl.nodes.flops, self.control)
        if pushed is not None and pushed.residuals(problem).worst <= max(self.aim, self.best_error):
            chosen = pushed
        if problem.hessian is None:
            chosen.states[chosen.states == SUPERBASIC] = HELD
        return replace(chosen, iterations=self.log.iteration)

    def check_limits(self) -> None:
        self.control.report(self.log)
        if not self.control.allows_iteration(self.log):
            raise Stopped

    def record(self, step: float, values: Floats, objective: float, norm: float, counts: bool = True) -> None:
        if counts:
            self.log.iteration += 1
        if self.log.enabled:
            violated = violations(self.problem, values) > self.form.settings.feasibility_tolerance
            self.log.write_point(step if counts else 0.0, np.count_nonzero(violated), objective, norm)

    def solution(self, stop: int, iterate: Iterate) -> Solution:
        return self.form.unscaled(stop, iterate.values, iterate.multipliers, iterate.states.copy())
