"""Solving a convex QP: by the documented method, or by the barrier path with that method to fall back on."""

import numpy as np

from qpsolve.activeset.certify import certified, is_good_enough
from qpsolve.activeset.control import Control
from qpsolve.activeset.stops import INACCURATE, OPTIMAL
from qpsolve.model.solution import SOLVED, Solution
from qpsolve.model.start import Guess
from qpsolve.model.states import BASIC, HELD, SUPERBASIC
from qpsolve.options.settings import Settings
from qpsolve.sparse.basis_choice import basic_and_superbasic
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.lp import PRIMAL_OPTIONS, configured, primal_solution
from qpsolve.sparse.reduced_gradient import ReducedGradient

FEW_SUPERBASICS = 150  # up to which a warm start goes to the documented method
MOST_SUPERBASICS = 1500  # ... and up to which that method may improve on the barrier path's answer


class ActiveSet:
    def __init__(self, form: ScaledForm, guess: Guess, control: Control) -> None:
        self.form, self.control, settings = form, control, form.settings
        form.start_from(guess)
        self.method = ReducedGradient(form.basis, form.H) if guess.states is None else self.warm_method(guess)
        configured(self.method, settings, "QP")
        self.method.pricing.relative = settings.documented
        self.method.most_superbasics = min(settings.superbasics_limit, form.problem.n)
        self.method.rank_tolerance = settings.rank_tolerance

    def warm_method(self, guess: Guess) -> ReducedGradient:
        assert guess.states is not None
        if np.count_nonzero((guess.states == BASIC) | (guess.states == SUPERBASIC)) > self.form.problem.m:
            self.choose_basis()
        return ReducedGradient(self.form.basis, self.form.H)

    def choose_basis(self) -> None:
        form, basis = self.form, self.form.basis
        basis.store_values()
        states = np.array(basis.state)
        free = (states == BASIC) | (states == SUPERBASIC)
        tolerance = form.settings.lu_singularity_tolerance
        basis.load(basic_and_superbasic(form.A, form.log, states, free, tolerance), np.array(basis.x))

    def attempt(self, feasibility: float, optimality: float) -> Solution:
        method, log = self.method, self.form.log
        method.restart(feasibility, optimality)
        while (stop := self.control.drive(method, log)) == INACCURATE:
            method.next_repair = log.iteration + 50 + method.superbasics.count
            self.choose_basis()
            method.basis_is_new()
        if stop == OPTIMAL:
            method.polish()
        return primal_solution(method, stop, self.form, self.control)


def by_active_set(form: ScaledForm, guess: Guess, control: Control) -> Solution:
    return certified(ActiveSet(form, guess, control).attempt, form.problem, form.settings, form.log)


def superbasics_in(states: np.ndarray, m: int) -> int:
    return int(np.count_nonzero((states == BASIC) | (states == SUPERBASIC) | (states == HELD))) - m


def wants_active_set(settings: Settings, guess: Guess) -> bool:
    if settings.documented or settings.method in ("primal", "barrier"):
        return settings.method != "barrier"
    options = *PRIMAL_OPTIONS, Settings.superbasics_limit, Settings.rank_tolerance
    return any(settings.is_chosen(option) for option in options if option is not Settings.partial_price)


def solve_qp(form: ScaledForm, guess: Guess, control: Control) -> Solution:
    problem, settings, log = form.problem, form.settings, form.log
    if wants_active_set(settings, guess):
        return by_active_set(form, guess, control)
    start = None if guess.states is None or settings.method == "barrier" else (guess.x, guess.states)
    if start is not None and superbasics_in(start[1], problem.m) <= FEW_SUPERBASICS:
        solution = by_active_set(form, guess, control)
        if solution.status != "numerical_error":
            return solution
    from qpsolve.sparse.interior import Interior

    interior = Interior(form, control)
    found = interior.solve(start)
    if found is not None and (found.status not in SOLVED or interior.is_done):
        return found
    if found is not None and superbasics_in(found.states, problem.m) > MOST_SUPERBASICS:
        return found
    log.stage("The active-set method takes over.")
    if found is None:
        return by_active_set(form, guess._replace(states=None), control)
    log.iteration_limit = min(log.iteration_limit, log.iteration + 100 + problem.m // 2)
    better = by_active_set(form, Guess(found.values[: problem.n], guess.hints, found.states, True), control)
    return better if is_good_enough(better, problem, settings) else found
