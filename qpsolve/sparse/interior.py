"""The path for large problems: barrier, active-set finish, and a basis for the result."""

from dataclasses import replace

import numpy as np

from qpsolve.activeset.certify import EXACT, accepted_residuals, aims_for_exact
from qpsolve.activeset.control import Control
from qpsolve.activeset.stops import GO_ON, ITERATION_LIMIT, OPTIMAL, OUTCOMES
from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.model.optimality import PROMISED, residuals, violations
from qpsolve.model.solution import Solution
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, HELD, SUPERBASIC
from qpsolve.sparse.barrier import Barrier
from qpsolve.sparse.crossover import with_basis
from qpsolve.sparse.finish import CONSISTENT, Finish
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.kkt import KKT, Interrupted

TARGETS = (1e-8, 1e-11, 1e-14)  # of the barrier's error; the finish is tried at each
NEAR_ENOUGH = 1e-4  # a barrier that stalls with a larger error has not found the active set
PATIENCE = 15  # barrier iterations without a better error
MOST_CHANGES, MOST_SETBACKS = 20, 2  # iterations of one finish, and those with no fewer faults than before


class Stopped(Exception):
    pass


class Interior:
    """`best` is the answer with the least error on the unscaled problem, if any is acceptable."""

    def __init__(self, form: ScaledForm, control: Control) -> None:
        self.form, self.log, self.control, self.problem = form, form.log, control, form.scaled_problem()
        self.kkt = KKT(form.H, form.A, control)
        self.aim = EXACT if aims_for_exact(form.settings) else PROMISED
        self.best: Solution | None = None
        self.best_error = np.inf
        values = self.problem.with_rows(np.clip(0.0, self.problem.lower, self.problem.upper))
        self.current = values, np.zeros(len(values)), np.full(len(values), BASIC, np.int32)

    @property
    def is_done(self) -> bool:
        return self.best_error <= self.aim

    def solve(self, start: tuple[Floats, Ints] | None) -> Solution | None:
        """From a warm start if there is one, and otherwise or after it by the barrier method."""
        try:
            if start is not None:
                self.finish(start[0] / self.form.scales[: self.problem.n], np.zeros(self.problem.m), start[1], True)
            if not self.is_done:
                self.follow_barrier()
        except (Stopped, Interrupted):
            if self.best is None:
                self.control.report(self.log)
                return self.solution(self.control.reason_to_stop() or ITERATION_LIMIT, *self.current)
        self.control.report(self.log)
        return None if self.best is None else self.with_states(self.best)

    def follow_barrier(self) -> None:
        self.log.stage("Barrier method.")
        barrier = Barrier(self.problem, self.kkt)
        self.check_limits()
        barrier.start()
        least, waited = np.inf, 0
        for target in TARGETS:
            while barrier.error > target and waited < PATIENCE:
                self.check_limits()
                barrier.iterate()
                if np.isnan(barrier.error):
                    return
                self.current = barrier.values, barrier.multipliers, self.current[2]
                self.record(barrier.step, barrier.values, barrier.objective, barrier.dual_norm)
                least, waited = (barrier.error, 0) if barrier.error < 0.9 * least else (least, waited + 1)
            if barrier.error > NEAR_ENOUGH:
                return
            self.finish(barrier.x, barrier.multipliers[self.problem.n :], barrier.states(), False)
            if self.is_done or waited >= PATIENCE:
                return

    def finish(self, x: Floats, y: Floats, states: Ints, warm: bool) -> None:
        self.log.stage("Active-set method on the KKT factors.")
        finish = Finish(self.problem, self.kkt, x, y, states)
        fewest, setbacks = np.inf, 0
        for change in range(MOST_CHANGES):
            if change or not warm:
                self.check_limits()
            finish.solve()
            if not np.isfinite(finish.error):
                return
            self.current = finish.values, finish.multipliers, finish.states
            moved = np.abs(finish.values[: len(x)] - x).max() > CONSISTENT * 100 * (1 + np.abs(x).max())
            self.record(1.0, finish.values, self.problem.objective(finish.values[: len(x)]), finish.error, change or moved or not warm)
            faults = finish.faults()
            count = sum(map(np.count_nonzero, faults))
            self.consider(finish)
            fewest, setbacks = (count, setbacks) if count < fewest else (fewest, setbacks + 1)
            if self.is_done or not count or setbacks > MOST_SETBACKS:
                return
            finish.change(*faults)

    def consider(self, finish: Finish) -> None:
        problem, signs = self.form.problem, (finish.states == AT_LOWER) * 1.0 - (finish.states == AT_UPPER)
        multipliers = np.where(signs * finish.multipliers < 0, 0.0, finish.multipliers)
        solution = self.solution(OPTIMAL, finish.values, multipliers, finish.states)
        errors = residuals(problem, solution.values[: problem.n], solution.multipliers)
        if errors.within(*accepted_residuals(self.form.settings)) and errors.worst < self.best_error:
            self.best = replace(solution, detail="weak" if finish.has_flat_direction() else "")
            self.best_error = errors.worst

    def with_states(self, solution: Solution) -> Solution:
        """If no basis carries the multipliers, all active constraints stay nonbasic."""
        problem, based = self.form.problem, with_basis(solution, self.form, self.control)
        if based is not None and based.multipliers is not solution.multipliers:
            error = residuals(problem, based.values[: problem.n], based.multipliers).worst
            based = based if error <= max(self.aim, self.best_error) else None
        if based is None:
            based = replace(solution, states=np.where(solution.states == BASIC, SUPERBASIC, solution.states))
        if problem.hessian is None:
            based.states[based.states == SUPERBASIC] = HELD
        return replace(based, iterations=self.log.iteration)

    def check_limits(self) -> None:
        self.control.report(self.log)
        if self.log.iteration >= self.log.iteration_limit or self.control.reason_to_stop() != GO_ON:
            raise Stopped

    def record(self, step: float, values: Floats, objective: float, norm: float, counts: object = True) -> None:
        self.log.iteration += bool(counts)
        if self.log.enabled:
            ninf = np.count_nonzero(violations(self.problem, values) > self.form.settings.feasibility_tolerance)
            self.log.write_point(step if counts else 0.0, ninf, objective, norm)

    def solution(self, stop: int, values: Floats, multipliers: Floats, states: Ints) -> Solution:
        return self.form.unscaled(*OUTCOMES[stop], values, multipliers, states.copy())
