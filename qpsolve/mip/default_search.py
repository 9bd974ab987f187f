"""The outermost solves of the default search: of the whole problem, and of what a start leaves open."""

import contextlib
import math

import numpy as np

from qpsolve.linalg.arrays import Floats, Mask
from qpsolve.linalg.clock import Stopped
from qpsolve.mip import parameters
from qpsolve.mip.domain.implications import integer_mask
from qpsolve.mip.knowledge import Knowledge
from qpsolve.mip.lazy import Revoked
from qpsolve.mip.lifting import Lifting
from qpsolve.mip.mip_solve import MipSolve
from qpsolve.mip.scales import search_scales, without_noise
from qpsolve.mip.shared import SharedState
from qpsolve.model.guess import Guess
from qpsolve.model.lazy import Rows
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.rescaling import rescaled
from qpsolve.options.settings import INFINITE_SIZE
from qpsolve.runtime.stops import MORE_ROWS


def search_by_default(problem: Problem, shared: SharedState) -> int:
    """Return one of `stops`."""
    while True:
        with contextlib.suppress(Revoked):
            if (stop := new_solve(problem, shared, math.inf).solve()) != MORE_ROWS:
                return stop
        if stop := shared.reason_to_stop():
            return stop
        shared.announce("Restart, with the lazy rows that are now known.")


def new_solve(problem: Problem, shared: SharedState, allowance: float) -> MipSolve:
    """A monitor must see the user's own variables, and a short Infinite Step Size is in their units."""
    incumbent, n = shared.incumbent, problem.n
    centre, lazy = incumbent.centre, incumbent.lazy
    if lazy is not None:
        A, upper = Lifting.of_scaling(centre, np.ones(n)).inequalities(lazy.known)
        problem = Rows(A, np.full(A.rows, -np.inf), upper).added_to(problem)
    as_given = shared.monitor is not None or shared.settings.infinite_step < INFINITE_SIZE
    scales = np.ones(n + problem.m) if as_given else search_scales(without_noise(problem, centre))
    scaled = problem if (scales == 1).all() else rescaled(problem, scales)
    lifting = Lifting.of_scaling(centre, scales[:n])
    first = None if incumbent.solution is None else (incumbent.solution.values[:n] - centre) / scales[:n]
    knowledge = Knowledge(first, lifting=lifting, lazy_rows=0 if lazy is None else lazy.count)

    def report(x: Floats) -> bool:
        return incumbent.consider(lifting.lift(x))

    if problem.hessian is not None and lazy is None:  # lazy rows know nothing of the columns that it adds
        from qpsolve.mip.quadratic.solve import QuadraticSolve

        return QuadraticSolve(scaled, shared, report, knowledge, allowance)
    return MipSolve(scaled, shared, report, knowledge, allowance)


def complete_start(problem: Problem, shared: SharedState, guess: Guess) -> bool:
    """Whether a short search finds a point with the given values, or else with those of the integers."""
    if guess.is_left_out is None or not guess.is_left_out[problem.integers].any():
        return False
    is_given = ~guess.is_left_out
    given_integers = is_given & integer_mask(problem)
    attempts = [is_given] if (is_given == given_integers).all() else [is_given, given_integers]
    with contextlib.suppress(Stopped):
        for is_fixed in attempts:
            if is_fixed.any() and shared.incumbent.solution is None:
                search_briefly(with_values(problem.with_hessian(), is_fixed, guess.x), shared)
    return shared.incumbent.solution is not None


def with_values(problem: Problem, is_fixed: Mask, x: Floats) -> Problem:
    values = np.clip(np.where(integer_mask(problem), np.rint(x), x), problem.lower, problem.upper)
    lower, upper = problem.all_lower.copy(), problem.all_upper.copy()
    fixed = np.flatnonzero(is_fixed)
    lower[fixed] = upper[fixed] = values[fixed]
    return problem.replaced(all_lower=lower, all_upper=upper)


def search_briefly(problem: Problem, shared: SharedState) -> None:
    allowance = parameters.START_WORK + parameters.START_WORK_PER_ENTRY * sparse(problem.A).nnz
    work, stop = 0, MORE_ROWS
    while stop == MORE_ROWS and work < allowance and not shared.reason_to_stop():
        search = new_solve(problem, shared, allowance - work)
        search.node_limit = parameters.START_NODES
        with contextlib.suppress(Revoked):
            stop = search.solve()
        work += search.work()
        search.let_go()
    shared.statistics["partial start"].add(1, work, shared.incumbent.solution is not None)
