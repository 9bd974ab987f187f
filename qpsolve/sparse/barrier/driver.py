"""The path for large QPs: the barrier method, polishing, and crossover to a basis."""

from dataclasses import replace

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.linalg.clock import Stopped
from qpsolve.model.guess import Guess
from qpsolve.model.optimality import PROMISED
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC, SUPERBASIC, active_bounds, on_bound, optimal_signs
from qpsolve.runtime.certify import EXACT, accepted_residuals, aims_for_exact, is_good_enough, leniency_of
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import OPTIMAL
from qpsolve.sparse.barrier.kkt import KKT
from qpsolve.sparse.barrier.path_following import Iterate, PathFollowing
from qpsolve.sparse.barrier.polishing import FAULT, Polishing
from qpsolve.sparse.crossover.driver import with_basis
from qpsolve.sparse.form import ScaledForm

TARGETS = (1e-8, 1e-11, 1e-14)  # of the barrier's error; polishing is tried at each
MOST_CHANGES = 20  # iterations of one polishing
MOST_STALLED_CHANGES = 2  # those among them that gain nothing
UNMOVED = 100 * FAULT  # a first solve that moves a warm start by less, relatively, counts as no iteration


def start_as_solution(start: Guess, form: ScaledForm, exact: bool = True) -> Solution | None:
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
    solution.method = "polishing"
    solution.scales = form.scales
    solution.objective_scale = form.objective_scale
    return solution if is_good_enough(solution, problem, form.settings, exact) else None


class BarrierPath:
    def __init__(self, form: ScaledForm, kkt: KKT, control: Control) -> None:
        self.form = form
        self.log = form.log
        self.control = control
        self.path = PathFollowing(form, kkt, control)
        self.problem = self.path.problem
        self.aim = EXACT if aims_for_exact(form.settings) else PROMISED  # the error that ends the search
        self.best: Solution | None = None  # the acceptable answer with the least unscaled error
        self.best_error = np.inf
        self.polished: Iterate | None = None  # reported if a limit stops the polishing

    @property
    def is_done(self) -> bool:
        return self.best_error <= self.aim

    @property
    def near_optimum(self) -> tuple[Floats, Ints] | None:
        """The barrier's x and states, if it came close."""
        best = self.path.best
        return None if best is None else ((best.values * self.form.scales)[: self.problem.n], best.states)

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
                return self.path.stopped(self.polished)
        self.control.report(self.log)
        return self.path.infeasible() if self.best is None else self.crossover(self.best)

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
            self.polish(x, y, start.states, warm=True, patience=MOST_STALLED_CHANGES)
            return None
        polishing = Polishing(self.problem, self.path.kkt, x, y, start.states)
        polishing.solve()
        self.best_error = 0.0
        self.path.record(0.0, solution.values / form.scales, self.problem.objective(x), 0.0, counts=False)
        self.control.report(self.log)
        return replace(solution, detail="weak" if polishing.has_flat_direction() else "")

    def follow_barrier(self) -> None:
        n = self.problem.n
        tried = None
        for target in TARGETS:
            self.polished = None
            best = self.path.advance_to(target)
            if best is not None and (best is not tried or self.path.has_given_up):
                # While the barrier can go on, that is the better way to mend a wrong active set.
                is_last = self.path.has_given_up or self.path.best_error <= TARGETS[-1]
                patience = MOST_STALLED_CHANGES if is_last else 0
                self.polish(best.values[:n], best.multipliers[n:], best.states, warm=False, patience=patience)
            if self.is_done or self.path.has_given_up:
                return
            tried = best

    def polish(self, x: Floats, y: Floats, states: Ints, warm: bool, patience: int) -> None:
        """`patience` is for changes that leave no fewer faults than the best before."""
        self.log.stage("Active-set method on the KKT factors.")
        polishing = Polishing(self.problem, self.path.kkt, x, y, states)
        fewest_faults = np.inf
        stalled_changes = 0
        for change in range(MOST_CHANGES):
            if change or not warm:
                self.path.check_limits()
            polishing.solve()
            if not np.isfinite(polishing.error):
                return
            self.polished = Iterate(polishing.values, polishing.multipliers, polishing.states)
            new_x = polishing.values[: len(x)]
            if self.log.enabled or (warm and not change):
                moved = np.abs(new_x - x).max() > UNMOVED * (1 + np.abs(x).max())
                counts = bool(change or moved or not warm)
                self.path.record(
                    1.0, polishing.values, self.problem.objective(new_x), polishing.error, counts
                )
            else:
                self.log.iteration += 1
            faults = polishing.faults()
            count = sum(map(np.count_nonzero, faults))
            self.keep_if_best(polishing)
            if count < fewest_faults:
                fewest_faults = count
            else:
                stalled_changes += 1
            if self.is_done or not count or stalled_changes > patience:
                return
            polishing.change_working_set(*faults)

    def keep_if_best(self, polishing: Polishing) -> None:
        problem = self.form.problem
        multipliers = np.where(
            optimal_signs(polishing.states) * polishing.multipliers < 0, 0.0, polishing.multipliers
        )
        solution = self.path.solution(OPTIMAL, Iterate(polishing.values, multipliers, polishing.states))
        errors = solution.residuals(problem, leniency_of(self.form.settings))
        if errors.within(*accepted_residuals(self.form.settings)) and errors.worst < self.best_error:
            self.best = replace(solution, detail="weak" if polishing.has_flat_direction() else "")
            self.best_error = errors.worst

    def crossover(self, solution: Solution) -> Solution:
        """An LP comes here only to do without one: its variables off their bounds are all superbasic."""
        problem = self.form.problem
        if problem.hessian is None:
            states = solution.states[: problem.n]
            states[states == BASIC] = SUPERBASIC
            return replace(solution, iterations=self.log.iteration)
        flops = self.path.kkt.ldl.nodes.tree.flops
        del self.path.kkt, self.path.barrier  # whose memory the basis needs
        pushed, chosen = with_basis(solution, self.form, flops, self.control)
        if pushed is not None and pushed.residuals(problem).worst <= max(self.aim, self.best_error):
            chosen = pushed
        return replace(chosen, iterations=self.log.iteration)
