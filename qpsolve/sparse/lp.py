"""Solving an LP: whether sifting or which simplex method goes first, and how each backs the other up."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from qpsolve.linalg.arrays import Floats
from qpsolve.model.guess import Guess
from qpsolve.model.proofs import ray_proof
from qpsolve.model.solution import Solution
from qpsolve.options.declaration import Option
from qpsolve.options.settings import UNLIMITED, Settings
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import FEASIBLE, INFEASIBLE, OPTIMAL, SINGULAR, STALLED, UNBOUNDED
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.dual.simplex import DualSimplex
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.primal.equality_phase import EqualityPhase
from qpsolve.sparse.primal.pricing import PartialPricing, Pricing
from qpsolve.sparse.primal.simplex import PrimalSimplex
from qpsolve.sparse.primal.staged_crash import crash_in_stages, wants_stages
from qpsolve.sparse.primal.steepest_edge import SteepestEdge

# Setting one of these asks for the primal method.
PRIMAL_OPTIONS: tuple[Option[Any], ...] = (
    Settings.partial_price,
    Settings.crash_option,
    Settings.crash_tolerance,
    Settings.expand_frequency,
    Settings.check_frequency,
    Settings.infinite_step,
)
DUAL_TOLERANCE = 1e-7  # Harris's test spends its tolerance, so the dual method starts below the default
VERY_WIDE = 10  # columns for each row, from which sifting pays
FEWEST_TO_SIFT = 5000  # columns; with fewer, a whole solve costs no more than sifting's rounds

# Of the costs in a cold start. Among thousands of tied columns the usual perturbation leaves gaps far below
# Harris's tolerance, which ties them again.
COLD_PERTURBATION = 1e-4


def configure(primal: PrimalSimplex, settings: Settings, kind: str) -> None:
    primal.kind = kind
    primal.check_frequency = settings.check_frequency or UNLIMITED
    primal.expand_frequency = settings.expand_frequency or UNLIMITED
    primal.infinite_step = settings.infinite_step
    primal.ratio.pivot_tolerance = settings.pivot_tolerance


def start_primal(form: ScaledForm, guess: Guess, control: Control, pricing: Callable[[], Pricing]) -> None:
    if not wants_stages(form.settings, guess):
        form.start_from(guess)
        return
    phase = EqualityPhase(form.basis, pricing())
    configure(phase, form.settings, "FP")
    crash_in_stages(form, guess, phase, control)


def dual_tolerances(settings: Settings, feasibility: float, optimality: float) -> tuple[float, float]:
    """The user's own are taken as they are."""
    if not settings.is_chosen(Settings.feasibility_tolerance):
        feasibility = min(feasibility, DUAL_TOLERANCE)
    if not settings.is_chosen(Settings.optimality_tolerance):
        optimality = min(optimality, DUAL_TOLERANCE)
    return feasibility, optimality


class SimplexDriver:
    def __init__(self, form: ScaledForm, guess: Guess, control: Control) -> None:
        self.form = form
        self.settings = form.settings
        self.log = form.log
        self.control = control
        self.warm = guess.states is not None
        self.use_sifting = self.prefers_sifting(guess)
        self.use_dual = self.use_sifting or self.prefers_dual(guess)
        self.is_first_attempt = True  # only then may the dual method start with perturbed costs
        if self.use_dual:
            form.start_from(guess, slack_basis=not guess.given)
        else:
            start_primal(form, guess, control, lambda: self.new_pricing(form.basis))
        if self.warm and self.use_dual and self.settings.method != "dual":
            self.use_dual = not form.start_is_feasible()

    def prefers_sifting(self, guess: Guess) -> bool:
        """For a cold start on a large and very wide problem, unless the options say otherwise."""
        settings = self.settings
        problem = self.form.problem
        if settings.policy.primal_only or guess.given or self.warm:
            return False
        if settings.method != "auto":
            return settings.method == "sifting"
        is_very_wide = problem.m > 0 and problem.n >= max(VERY_WIDE * problem.m, FEWEST_TO_SIFT)
        return is_very_wide and not any(map(settings.is_chosen, PRIMAL_OPTIONS))

    def prefers_dual(self, guess: Guess) -> bool:
        """Unless the options say otherwise, or values are given, which only the primal method can use."""
        settings = self.settings
        if settings.policy.primal_only or settings.method in ("primal", "dual"):
            return settings.method == "dual"
        return not any(map(settings.is_chosen, PRIMAL_OPTIONS)) and (self.warm or not guess.given)

    @cached_property
    def dual(self) -> DualSimplex:
        return self.new_dual(self.form.basis)

    @cached_property
    def primal(self) -> PrimalSimplex:
        return self.new_primal(self.form.basis)

    def new_dual(self, basis: Basis) -> DualSimplex:
        dual = DualSimplex(basis)
        dual.pivot_tolerance = self.settings.pivot_tolerance
        if not self.warm:
            dual.costs.perturbation = COLD_PERTURBATION
        return dual

    def new_primal(self, basis: Basis) -> PrimalSimplex:
        primal = PrimalSimplex(basis, self.new_pricing(basis))
        configure(primal, self.settings, self.form.problem.kind)
        return primal

    def new_pricing(self, basis: Basis) -> Pricing:
        settings = self.settings
        if not settings.policy.partial_pricing and not settings.is_chosen(Settings.partial_price):
            return SteepestEdge(basis)
        pricing = PartialPricing(basis, settings.partial_price)
        pricing.relative = True
        return pricing

    def attempt(self, feasibility: float, optimality: float) -> Solution:
        self.form.method = "dual simplex" if self.use_dual else "primal simplex"
        if self.use_sifting:
            self.form.method = "sifting"
            self.sift(feasibility, optimality)
        solution = self.by_dual(feasibility, optimality) if self.use_dual else None
        if solution is None:
            solution = self.by_primal(feasibility, optimality)
        dual_is_untried = not self.use_dual and not self.settings.policy.primal_only
        if solution.status == "numerical_error" and dual_is_untried:
            self.log.stage("Numerical trouble; the dual method takes over.")
            self.use_dual = True
            self.is_first_attempt = True
            return self.attempt(feasibility, optimality)
        self.is_first_attempt = False
        return solution

    def sift(self, feasibility: float, optimality: float) -> None:
        """The primal method goes on from its basis."""
        from qpsolve.sparse.sifting import Sifting

        sifting = Sifting(self.form, self.control, self.new_dual, self.new_primal)
        sifting.run(*dual_tolerances(self.settings, feasibility, optimality))
        self.use_sifting = False
        self.use_dual = False
        self.log.stage("Primal simplex, on all the columns.")

    def by_dual(self, feasibility: float, optimality: float) -> Solution | None:
        """None if the primal method must go on from here."""
        feasibility, optimality = dual_tolerances(self.settings, feasibility, optimality)
        self.dual.restart(feasibility, optimality, perturb=self.is_first_attempt and not self.warm)
        stop = self.control.drive(self.dual, self.log)
        farkas = self.form.proof_from(self.dual.farkas()) if stop == INFEASIBLE else None
        self.dual.restore_problem()
        if stop == FEASIBLE:
            self.log.stage("Primal simplex, with the true costs.")
            return None
        if stop in (STALLED, SINGULAR) or (stop == INFEASIBLE and not self.is_clearly_infeasible(farkas)):
            self.log.stage("The primal method takes over.")
            self.form.method = "primal simplex"
            self.form.basis.repairs_in_a_row = 0
            return None
        self.control.report(self.log)
        solution = self.form.solution(stop)
        solution.farkas = farkas
        return solution

    def is_clearly_infeasible(self, farkas: Floats | None) -> bool:
        """The dual's tolerance is stricter than the user's, which decides."""
        return farkas is not None and self.dual.leaving_excess() > self.settings.feasibility_tolerance

    def by_primal(self, feasibility: float, optimality: float) -> Solution:
        self.primal.restart(feasibility, optimality)
        stop = self.control.drive(self.primal, self.log)
        return primal_solution(self.primal, stop, self.form, self.control)


def primal_solution(primal: PrimalSimplex, stop: int, form: ScaledForm, control: Control) -> Solution:
    problem = form.problem
    ray = (primal.ray() * form.scales)[: problem.n] if stop == UNBOUNDED else None
    primal.recompute_if_stale()
    control.report(form.log)
    solution = form.solution(stop)
    if primal.ninf and stop != OPTIMAL:  # the sum of infeasibilities has no objective scale
        solution.multipliers *= form.objective_scale
        solution.objective_scale = 1.0
        solution.in_phase_one = True
    if stop == INFEASIBLE:
        solution.farkas = form.proof_from(form.basis.pi.toarray())
    if ray is not None:
        solution.ray = ray_proof(problem, ray, solution.values[: problem.n])
    primal.pricing.relative = False  # any further attempt needs stricter tests
    return solution
