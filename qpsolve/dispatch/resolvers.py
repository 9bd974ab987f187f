"""Which method a `Solver` keeps between solves.

Where none is kept, or the kept one gives no answer that holds, the solve takes the whole way of `run`.
"""

from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from qpsolve.dispatch.deferred import Frame
from qpsolve.dispatch.plan import Plan
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.options.declaration import Option
from qpsolve.options.settings import Settings
from qpsolve.runtime.control import Control

if TYPE_CHECKING:
    from qpsolve.dense.dual.driver import DualDriver

# These may differ from one solve to the next
LIMITS: frozenset[Option[Any]] = frozenset(
    (Settings.time_limit, Settings.iteration_limit, Settings.print_level, Settings.threads)
)
# The kept methods follow these too. Any other option asks for a particular method, or changes the problem.
GENERAL_OPTIONS = LIMITS | {
    Settings.maximize,
    Settings.feasibility_tolerance,
    Settings.optimality_tolerance,
    Settings.presolve,
    Settings.scale_option,
    Settings.scale_tolerance,
    Settings.factorization_frequency,
    Settings.pivot_tolerance,
    Settings.lu_factor_tolerance,
    Settings.lu_update_tolerance,
    Settings.lu_singularity_tolerance,
}


class Resolver(Protocol):
    def solve(self, problem: Problem, control: Control, iteration_limit: int) -> Solution | None:
        """A minimization with the matrices that it knows, and any costs and bounds. None to give up."""

    def follow(self, guess: Guess) -> bool:
        """Go on from an answer that was found without it. False if it should be set up anew."""


def may_keep_a_method(plan: Plan) -> bool:
    """A routine's warm start is its manual's, and the integer search starts anew."""
    settings = plan.settings
    if settings.policy.primal_only or settings.routine.takes_integers or not plan.convex_enough:
        return False
    return plan.problem.n > 0 and all(
        option in GENERAL_OPTIONS
        or (option, choice.value) in ((Settings.method, "auto"), (Settings.warm_start, True))
        for option, choice in settings.choices.items()
    )


def frame_of(plan: Plan) -> Frame:
    return Frame(plan.problem, plan.problem.as_minimization(), plan.settings, plan.warnings)


def dense_dual(problem: Problem, frame: Frame) -> "tuple[DualDriver | None, Frame]":
    """The dual method if the problem is dense and strictly convex, with E04NCF's factor in the frame."""
    settings = frame.settings
    if settings.routine.backend != "dense" or problem.kind in ("FP", "LP"):
        return None, frame
    from qpsolve.dense.solver import quiet_dual

    if (found := quiet_dual(problem, settings)) is None:
        return None, frame
    driver, R = found
    if settings.routine.factorizes_objective:
        from qpsolve.model.factor import FactorRecipe

        order = np.arange(problem.n, dtype=np.int32)
        frame = frame._replace(recipe=FactorRecipe(R, order, problem.n, whole=False, asked=False))
    return driver, frame


def warm_resolver(
    problem: Problem, frame: Frame, guess: Guess, backend: str, is_optimal: bool, is_growing: bool
) -> Resolver | None:
    """One that goes on from the states of a solution. `backend` is the user's choice."""
    settings = frame.settings
    if problem.kind in ("FP", "LP") and backend != "dense":
        from qpsolve.options.routines import E04NKF
        from qpsolve.sparse.lasting_lp import LastingLP

        if settings.routine.backend == "dense":  # a small LP keeps its layout
            settings = settings.only_tolerances(E04NKF)
        return LastingLP(problem, settings, guess, is_optimal, is_growing)
    if settings.routine.backend == "dense":
        from qpsolve.dense.primal.lasting import LastingPrimal

        # E04NCF refuses a non-convex Hessian and reports a factor, both on the whole way.
        has_own_checks = settings.routine.factorizes_objective and problem.kind not in ("FP", "LP")
        return None if has_own_checks and frame.recipe is None else LastingPrimal(problem, settings, guess)
    from qpsolve.model.convexity import is_convex
    from qpsolve.sparse.barrier.lasting_qp import LastingQP

    # Convexity that holds only within the constraints may not outlast a change of bounds.
    if problem.hessian is None or not is_convex(problem.hessian):
        return None
    return LastingQP(problem, settings, guess)
