"""Everything that is decided before a solve: routine, options in force, and the problem as it is solved."""

import functools
from typing import Any, NamedTuple

import numpy as np

from qpsolve.dispatch.problem_type import natural_type, with_problem_type
from qpsolve.dispatch.routing import asked_routine, check_suitable, nearest_routine
from qpsolve.model.convexity import is_convex
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.start import Guess, Start, checked_start
from qpsolve.options.declaration import Option
from qpsolve.options.settings import Settings
from qpsolve.options.statements import Options, Statement
from qpsolve.options.values import Sizes


class Plan(NamedTuple):
    problem: Problem
    settings: Settings
    guess: Guess
    echo: list[Statement]
    warnings: list[str]
    convex_enough: bool  # for its backend; the dense one finds out for itself


def make_plan(
    problem: Problem, options: Options, start: Start | None, routine: str | None, backend: str
) -> Plan:
    asked = asked_routine(problem, routine, backend)
    options = (problem.origin.options or Options()) + options
    choices, echo = options.interpreted(asked and asked.name)
    if Settings.maximize in choices:
        problem = problem.replaced(maximize=choices[Settings.maximize].value)
    guess = checked_start(problem.origin.start if start is None else start, problem)
    minimized = problem.as_minimization().hessian
    convex = functools.cache(lambda: minimized is None or is_convex(minimized))
    chosen = asked or nearest_routine(problem, choices, backend, convex)
    sizes = Sizes(
        problem.n,
        problem.m + (chosen.backend == "sparse" and problem.has_linear_term),
        hessian_columns(problem) if chosen.backend == "sparse" else 0,
        problem.maximize,
        guess.states is not None,
        natural_type(problem),
    )
    settings = Settings(chosen, asked is not None, sizes, choices)
    problem = with_problem_type(problem, settings).with_infinite_bounds(settings.infinite_bound)
    check_suitable(problem, chosen)
    if not settings.warm_start:
        guess = guess._replace(states=None)
    warnings = [
        *(start.warnings if start else ()),
        *settings.warnings(unused_options(problem, settings, guess)),
    ]
    if backend == "dense" and len(problem.integers):
        warnings.append(
            "the dense backend does not apply to integers; the search picks the solver of its nodes"
        )
    return Plan(problem, settings, guess, echo, warnings, chosen.backend == "dense" or convex())


def hessian_columns(problem: Problem) -> int:
    """The manual's NCOLH: the leading columns that hold all of the Hessian."""
    if problem.hessian is None:
        return 0 if problem.factor is None else problem.n
    return int(np.max(sparse(problem.hessian).indices, initial=-1)) + 1


def unused_options(problem: Problem, settings: Settings, guess: Guess) -> dict[Option[Any], str]:
    """The routine's options that this solve has no use for, each with the reason."""
    unused: dict[Option[Any], str] = {}
    if problem.kind in ("FP", "LP"):
        quadratic = Settings.superbasics_limit, Settings.rank_tolerance, Settings.hessian_rows
        unused |= dict.fromkeys(
            (*quadratic, Settings.degrees_of_freedom, Settings.whole_hessian), f"to an {problem.kind}"
        )
    if settings.warm_start and not settings.sizes.has_states:
        unused[Settings.warm_start] = "without the states of an earlier result; see --start"
    elif settings.warm_start:
        unused |= dict.fromkeys((Settings.crash_option, Settings.crash_tolerance), "to a warm start")
    if settings.presolve and guess.given and not len(problem.integers):
        unused[Settings.presolve] = "when a start is given"
    if settings.method == "dual" and settings.routine.backend == "sparse":
        unused |= dict.fromkeys(
            (Settings.crash_option, Settings.crash_tolerance), "to the dual method's slack basis"
        )
    if problem.kind in ("QP", "LS") and settings.routine.backend == "sparse":
        unused[Settings.partial_price] = "to a QP"
        if settings.method == "dual":
            unused[Settings.method] = "as Dual to a sparse QP"
    if settings.method == "barrier" and settings.routine.backend == "dense":
        unused[Settings.method] = "as Barrier to the dense backend"
    if len(problem.integers):
        unused |= unused_with_integers(problem, settings)
    if not settings.scale_option:
        unused[Settings.scale_tolerance] = "with Scale Option = 0"
    return unused


def unused_with_integers(problem: Problem, settings: Settings) -> dict[Option[Any], str]:
    unused: dict[Option[Any], str] = {}
    if settings.branching_strategy != 3:
        unused[Settings.random_seed] = "unless Branching Strategy = 3"
    if settings.method == "barrier":
        unused[Settings.method] = "as Barrier to the nodes of a search"
    if not settings.documented:
        unused[Settings.scale_tolerance] = "to the default search, which scales only rows"
    if not settings.documented and settings.method != "primal" and problem.kind in ("FP", "LP"):
        primal = (
            Settings.crash_option,
            Settings.crash_tolerance,
            Settings.partial_price,
            Settings.expand_frequency,
        )
        unused |= dict.fromkeys((*primal, Settings.check_frequency), "to the dual method at the nodes")
    return unused
