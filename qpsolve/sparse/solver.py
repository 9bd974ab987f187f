"""The sparse backend's entry point: set up, start, and iterate until the answer holds."""

from qpsolve.activeset.certify import certified
from qpsolve.activeset.control import Control
from qpsolve.activeset.stops import INFEASIBLE, UNBOUNDED
from qpsolve.model.optimality import ray_proof
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.model.start import Guess
from qpsolve.options.settings import UNLIMITED, Settings
from qpsolve.sparse.basis import Basis
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.log import SparseLog
from qpsolve.sparse.pricing import PartialPricing
from qpsolve.sparse.primal import Primal
from qpsolve.sparse.steepest_edge import SteepestEdge


def solve_sparse(problem: Problem, settings: Settings, guess: Guess, control: Control) -> Solution:
    log = SparseLog(control.logging, control.detailed)
    log.iteration_limit = settings.iteration_limit
    form = ScaledForm(problem, settings, log)
    form.start_from(guess)
    primal = primal_method(form.basis, settings, problem.kind)

    def attempt(feasibility: float, optimality: float) -> Solution:
        primal.restart(feasibility, optimality)
        stop = control.drive(primal, log)
        ray = (primal.ray() * form.scales)[: problem.n] if stop == UNBOUNDED else None
        primal.settle()
        control.report(log)
        solution = form.solution(stop)
        if primal.ninf:  # the sum of infeasibilities has no objective scale
            solution.multipliers *= form.objective_scale
            solution.objective_scale = 1.0
        if stop == INFEASIBLE:
            solution.farkas = form.proof_from(form.basis.pi.toarray())
        if ray is not None:
            solution.ray = ray_proof(problem, ray, solution.values[: problem.n])
        primal.pricing.relative = False
        return solution

    return certified(attempt, problem, settings, log)


def primal_method(basis: Basis, settings: Settings, kind: str) -> Primal:
    if settings.documented or settings.is_chosen(Settings.partial_price):
        primal = Primal(basis, PartialPricing(basis, settings.partial_price))
        primal.pricing.relative = True
    else:
        primal = Primal(basis, SteepestEdge(basis))
    primal.kind = kind
    primal.check_frequency = settings.check_frequency or UNLIMITED
    primal.expand_frequency = settings.expand_frequency or UNLIMITED
    primal.infinite_step = settings.infinite_step
    primal.ratio.pivot_tolerance = settings.pivot_tolerance
    return primal
