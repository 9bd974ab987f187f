"""Solving a convex QP: by the documented method, or by the barrier path with that method to fall back on."""

import numpy as np

from qpsolve.linalg.arrays import Ints
from qpsolve.model.guess import Guess, checked_start
from qpsolve.model.problem import Problem
from qpsolve.model.solution import SOLVED, Solution
from qpsolve.model.states import off_bounds, on_bound
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import certified, is_good_enough
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import INACCURATE, OPTIMAL
from qpsolve.sparse.basis.choice import basic_and_superbasic
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.lp import PRIMAL_OPTIONS, SimplexDriver, configure, primal_solution, start_primal
from qpsolve.sparse.primal.pricing import PartialPricing
from qpsolve.sparse.qp.reduced_gradient import ReducedGradient
from qpsolve.sparse.recession import feasible_point_or_proof

FEW_SUPERBASICS = 150  # up to which a warm start goes to the documented method
WARM_ITERATIONS = 200  # of that method, after which the barrier is the better bet
MOST_SUPERBASICS = 1500  # ... and up to which that method may improve on the barrier path's answer
IMPROVING_ITERATIONS = 100  # that it has for this, plus one for every two rows
REPAIR_INTERVAL = 50  # iterations between new choices of the basis, plus one for each superbasic


class ReducedGradientDriver:
    """Starts the reduced-gradient method, and chooses a new basis whenever it asks for one."""

    def __init__(self, form: ScaledForm, guess: Guess, control: Control) -> None:
        settings = form.settings
        self.form = form
        self.control = control
        start_primal(form, guess, control, lambda: PartialPricing(form.basis, 1))
        if guess.states is not None and np.count_nonzero(off_bounds(guess.states)) > form.problem.m:
            self.choose_basis()
        self.method = ReducedGradient(form.basis, form.H)
        configure(self.method, settings, "QP")
        self.method.pricing.relative = settings.policy.partial_pricing
        self.method.superbasics.by_room = settings.policy.swaps_by_room
        self.method.logs_largest = settings.policy.logs_largest_gradient
        self.method.most_superbasics = min(settings.superbasics_limit, form.problem.n)
        self.method.rank_tolerance = settings.rank_tolerance

    def choose_basis(self) -> None:
        form = self.form
        basis = form.basis
        basis.store_values()
        states = np.array(basis.state)
        free = off_bounds(states)
        tolerance = form.settings.lu_singularity_tolerance
        basis.load(basic_and_superbasic(form.A, form.log, states, free, tolerance), np.array(basis.x))

    def repair(self) -> None:
        self.method.next_repair = self.form.log.iteration + REPAIR_INTERVAL + self.method.superbasics.count
        self.choose_basis()
        self.method.basis_is_new()

    def attempt(self, feasibility: float, optimality: float) -> Solution:
        self.form.method = "reduced gradient"
        method = self.method
        method.restart(feasibility, optimality)
        while (stop := self.control.drive(method, self.form.log)) == INACCURATE:
            self.repair()
        if stop == OPTIMAL:
            method.polish()
        return primal_solution(method, stop, self.form, self.control)


def by_active_set(form: ScaledForm, guess: Guess, control: Control) -> Solution:
    return certified(
        ReducedGradientDriver(form, guess, control).attempt, form.problem, form.settings, form.log
    )


def without_barrier(form: ScaledForm, guess: Guess, control: Control) -> Solution:
    """A barrier that fails proves nothing. Two LPs tell whether there is a solution at all."""
    problem = form.problem
    log = form.log

    def solve_lp(lp: Problem, purpose: str) -> Solution:
        log.stage(purpose)
        simplex = SimplexDriver(ScaledForm(lp, form.settings, log), checked_start(None, lp), control)
        return certified(simplex.attempt, lp, form.settings, log)

    log.stage("The barrier method does not converge.")
    feasible = feasible_point_or_proof(problem, solve_lp)
    if feasible.status not in ("optimal", "numerical_error"):
        return feasible
    log.objective_scale = form.objective_scale
    log.objective_offset = problem.constant
    log.stage("The active-set method takes over.")
    start = Guess(feasible.values[: problem.n], guess.hints, feasible.states, given=True)
    return by_active_set(form, start, control)


def superbasics_in(states: Ints, m: int) -> int:
    return int(np.count_nonzero(~on_bound(states))) - m


def wants_active_set(settings: Settings, guess: Guess) -> bool:
    if settings.policy.primal_only or settings.method in ("primal", "barrier"):
        return settings.method != "barrier"
    options = *PRIMAL_OPTIONS, Settings.superbasics_limit, Settings.rank_tolerance
    return any(settings.is_chosen(option) for option in options if option is not Settings.partial_price)


def solve_qp(form: ScaledForm, guess: Guess, control: Control) -> Solution:
    if wants_active_set(form.settings, guess):
        return by_active_set(form, guess, control)
    if guess.states is None or form.settings.method == "barrier":
        return by_barrier_path(form, guess, control, warm=False)
    from qpsolve.sparse.barrier.driver import start_as_solution

    has_many_superbasics = superbasics_in(guess.states, form.problem.m) > FEW_SUPERBASICS
    if has_many_superbasics or start_as_solution(guess, form) is not None:
        return by_barrier_path(form, guess, control, warm=True)
    solution = by_brief_active_set(form, guess, control)
    return by_barrier_path(form, guess, control, warm=False) if solution is None else solution


def by_brief_active_set(form: ScaledForm, guess: Guess, control: Control) -> Solution | None:
    """None if the warm start does not settle quickly."""
    log = form.log
    limit = log.iteration_limit
    log.iteration_limit = min(limit, log.iteration + WARM_ITERATIONS)
    solution = by_active_set(form, guess, control)
    gave_up = solution.status == "iteration_limit" and log.iteration < limit
    if not gave_up and solution.status != "numerical_error":
        return solution
    log.iteration_limit = limit
    return None


def by_barrier_path(form: ScaledForm, guess: Guess, control: Control, warm: bool) -> Solution:
    """Where that path falls short, the active-set method goes on from the best point that it left."""
    from qpsolve.sparse.barrier.driver import BarrierPath
    from qpsolve.sparse.barrier.kkt import KKT

    problem = form.problem
    log = form.log
    path = BarrierPath(form, KKT(form.H, form.A), control)
    found = path.solve(guess if warm else None)
    if found is None:
        if path.near_optimum is None:
            return without_barrier(form, guess, control)
        log.stage("The active-set method takes over.")
        x, states = path.near_optimum
        return by_active_set(form, Guess(x, guess.hints, states, given=True), control)
    if found.status not in SOLVED or path.is_done:
        return found
    if superbasics_in(found.states, problem.m) > MOST_SUPERBASICS:
        return found
    log.stage("The active-set method takes over.")
    log.iteration_limit = min(log.iteration_limit, log.iteration + IMPROVING_ITERATIONS + problem.m // 2)
    start = Guess(found.values[: problem.n], guess.hints, found.states, given=True)
    better = by_active_set(form, start, control)
    return better if is_good_enough(better, problem, form.settings) else found
