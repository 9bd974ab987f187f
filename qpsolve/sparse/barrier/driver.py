"""The path for large problems: barrier, active-set finish, and a basis for the result."""

from dataclasses import replace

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
from qpsolve.runtime.stops import ITERATION_LIMIT, OPTIMAL, OUTCOMES
from qpsolve.sparse.barrier.interior_point import Barrier, StallDetection
from qpsolve.sparse.barrier.kkt import KKT
from qpsolve.sparse.barrier.polishing import CONSISTENT, Polishing
from qpsolve.sparse.crossover.driver import with_basis
from qpsolve.sparse.form import ScaledForm

TARGETS = (1e-8, 1e-11, 1e-14)  # of the barrier's error; the finish is tried at each
NEAR_ENOUGH = 1e-4  # a barrier that stalls with a larger error has not found the active set
MOST_CHANGES, MOST_SETBACKS = 20, 2  # iterations of one finish, and those with no fewer faults than before


def as_it_stands(start: Guess, form: ScaledForm) -> Solution | None:
    """The start as a solution, if its states, values and multipliers agree and are optimal."""
    problem, states = form.problem, start.states
    if states is None or start.multipliers is None:
        return None
    held, bounds = on_bound(states), active_bounds(states, problem.all_lower, problem.all_upper)
    values = problem.with_rows(start.x)
    if not np.allclose(values[held], bounds[held], PROMISED, PROMISED):
        return None
    solution = Solution("optimal", np.where(held, bounds, values), start.multipliers * held, states.copy())
    solution.scales, solution.objective_scale = form.scales, form.objective_scale
    return solution if is_good_enough(solution, problem, form.settings) else None


class Interior:
    """`best` is the answer with the least error on the unscaled problem, if any is acceptable."""

    def __init__(self, form: ScaledForm, control: Control) -> None:
        self.form, self.log, self.control, self.problem = form, form.log, control, form.scaled_problem()
        self.kkt = KKT(form.H, form.A)
        self.aim = EXACT if aims_for_exact(form.settings) else PROMISED
        self.best: Solution | None = None
        self.best_error = np.inf
        self.near: tuple[Floats, Ints] | None = None  # the barrier's point and active set, if it came close
        values = self.problem.with_rows(np.clip(0.0, self.problem.lower, self.problem.upper))
        all_free = np.full(len(values), BASIC, np.int32)
        self.current: tuple[Floats, Floats, Ints] = values, np.zeros(len(values)), all_free

    @property
    def is_done(self) -> bool:
        return self.best_error <= self.aim

    def solve(self, start: Guess | None) -> Solution | None:
        """From a warm start if there is one, and otherwise or after it by the barrier method."""
        try:
            if start is not None and (confirmed := self.resume(start)) is not None:
                return confirmed
            if not self.is_done:
                self.follow_barrier()
        except Stopped:
            if self.best is None:
                self.control.report(self.log)
                return self.solution(self.control.reason_to_stop() or ITERATION_LIMIT, *self.current)
        self.control.report(self.log)
        return None if self.best is None else self.with_states(self.best)

    def resume(self, start: Guess) -> Solution | None:
        """Run the finish from a warm start. Return that start itself if it is optimal as it stands."""
        assert start.states is not None
        form, n = self.form, self.problem.n
        x, y = start.x / form.scales[:n], np.zeros(self.problem.m)
        if start.multipliers is not None:
            y = (start.multipliers * form.scales * form.objective_scale)[n:]
        if (solution := as_it_stands(start, form)) is None:
            self.finish(x, y, start.states, True)
            return None
        finish = Polishing(self.problem, self.kkt, x, y, start.states)
        finish.solve()
        self.best_error = 0.0
        self.record(0.0, solution.values / form.scales, self.problem.objective(x), 0.0, False)
        self.control.report(self.log)
        return replace(solution, detail="weak" if finish.has_flat_direction() else "")

    def follow_barrier(self) -> None:
        self.log.stage("Barrier method.")
        barrier = Barrier(self.problem, self.kkt)
        self.check_limits()
        barrier.start()
        headway = StallDetection(barrier)
        for target in TARGETS:
            while barrier.error > target and not headway.has_stalled:
                self.check_limits()
                barrier.iterate()
                headway.note()
                if np.isfinite(barrier.error):
                    self.current = barrier.values, barrier.multipliers, self.current[2]
                    self.record(barrier.step, barrier.values, barrier.objective, barrier.dual_norm)
            best = headway.best
            if best.error > NEAR_ENOUGH:
                return
            self.near = best.x * self.form.scales[: self.problem.n], best.states()
            self.finish(best.x, best.multipliers[self.problem.n :], best.states(), False)
            if self.is_done or headway.has_stalled:
                return

    def finish(self, x: Floats, y: Floats, states: Ints, warm: bool) -> None:
        self.log.stage("Active-set method on the KKT factors.")
        finish = Polishing(self.problem, self.kkt, x, y, states)
        fewest, setbacks = np.inf, 0
        for change in range(MOST_CHANGES):
            if change or not warm:
                self.check_limits()
            finish.solve()
            if not np.isfinite(finish.error):
                return
            self.current = finish.values, finish.multipliers, finish.states
            moved = np.abs(finish.values[: len(x)] - x).max() > CONSISTENT * 100 * (1 + np.abs(x).max())
            objective = self.problem.objective(finish.values[: len(x)])
            self.record(1.0, finish.values, objective, finish.error, bool(change or moved or not warm))
            faults = finish.faults()
            count = sum(map(np.count_nonzero, faults))
            self.consider(finish)
            fewest, setbacks = (count, setbacks) if count < fewest else (fewest, setbacks + 1)
            if self.is_done or not count or setbacks > MOST_SETBACKS:
                return
            finish.change(*faults)

    def consider(self, finish: Polishing) -> None:
        problem = self.form.problem
        multipliers = np.where(optimal_signs(finish.states) * finish.multipliers < 0, 0.0, finish.multipliers)
        solution = self.solution(OPTIMAL, finish.values, multipliers, finish.states)
        errors = solution.residuals(problem, leniency_of(self.form.settings))
        if errors.within(*accepted_residuals(self.form.settings)) and errors.worst < self.best_error:
            self.best = replace(solution, detail="weak" if finish.has_flat_direction() else "")
            self.best_error = errors.worst

    def with_states(self, solution: Solution) -> Solution:
        problem = self.form.problem
        pushed, plain = with_basis(solution, self.form, self.kkt.ldl.nodes.flops, self.control)
        if pushed is not None:
            error = pushed.residuals(problem).worst
            plain = pushed if error <= max(self.aim, self.best_error) else plain
        if problem.hessian is None:
            plain.states[plain.states == SUPERBASIC] = HELD
        return replace(plain, iterations=self.log.iteration)

    def check_limits(self) -> None:
        self.control.report(self.log)
        if not self.control.allows_iteration(self.log):
            raise Stopped

    def record(self, step: float, values: Floats, objective: float, norm: float, counts: bool = True) -> None:
        self.log.iteration += counts
        if self.log.enabled:
            violated = violations(self.problem, values) > self.form.settings.feasibility_tolerance
            self.log.write_point(step if counts else 0.0, np.count_nonzero(violated), objective, norm)

    def solution(self, stop: int, values: Floats, multipliers: Floats, states: Ints) -> Solution:
        return self.form.unscaled(*OUTCOMES[stop], values, multipliers, states.copy())
