"""Everything that is decided before a solve: routine, options in force, and the problem as it is solved."""

import contextlib
from typing import Any, NamedTuple

import numpy as np

from qpsolve.dispatch.problem_type import natural_type, with_problem_type
from qpsolve.dispatch.routing import asked_routine, check_dense_memory, check_suitable, nearest_routine
from qpsolve.linalg.clock import Clock, Stopped
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.guess import Guess, checked_start
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.start import Start
from qpsolve.options.declaration import Option
from qpsolve.options.policy import AUTOMATIC
from qpsolve.options.settings import Settings
from qpsolve.options.statements import Options, Statement
from qpsolve.options.values import Choice, Choices, Sizes
from qpsolve.text.errors import InputError


class Plan(NamedTuple):
    problem: Problem
    settings: Settings
    guess: Guess
    echo: list[Statement]
    warnings: list[str]
    convex_enough: bool | None  # for its backend; the dense one finds out for itself. None after a stop.


def make_plan(
    problem: Problem,
    options: Options,
    start: Start | None,
    routine: str | None,
    backend: str,
    clock: Clock | None = None,
    suggested: Start | None = None,
) -> Plan:
    """The clock is given its limit as soon as the options are read, since planning can take long too.

    The user's start goes before one that an earlier solve has `suggested`, and that before a data file's.
    """
    asked = asked_routine(problem, routine, backend)
    if problem.origin.options is not None:
        options = problem.origin.options + options
    choices, echo = options.interpreted(asked and asked.name)
    if choices and asked is None and not problem.is_discrete:
        choices = without_gaps(choices)
    if clock is not None and Settings.time_limit in choices and choices[Settings.time_limit].value >= 0:
        clock.limit = choices[Settings.time_limit].value
    if Settings.maximize in choices:
        problem = problem.replaced(maximize=choices[Settings.maximize].value)
    guess = checked_start(start or suggested or problem.origin.start, problem, asked)
    if start is not None:
        guess = guess._replace(is_users=True)
    convex = Convexity(problem)
    chosen = asked or nearest_routine(problem, choices, backend, convex)
    is_sparse = chosen.backend == "sparse"
    if not is_sparse and isinstance(problem.factor, SparseMatrix):
        check_dense_memory(problem)
        problem = problem.replaced(factor=problem.factor.toarray())
    sizes = Sizes(
        n=problem.n,
        m=problem.m + 1 if is_sparse and problem.has_linear_term else problem.m,  # with the objective row
        hessian_columns=hessian_columns(problem) if is_sparse else 0,
        maximize=problem.maximize,
        has_states=guess.states is not None,
        problem_type=natural_type(problem),
    )
    settings = Settings(chosen, AUTOMATIC if asked is None else asked.policy, sizes, choices)
    problem = with_checked_bounds(with_problem_type(problem, settings) if choices else problem, settings)
    check_suitable(problem, chosen)
    warnings = [*problem.origin.warnings, *(start.warnings if start else ())]
    if chosen.backend == "dense" and guess.given and guess.states is None and guess.hints.any():
        warnings.append("the hints of the start do not apply to the dense backend")
    if guess.states is not None and not settings.warm_start:
        guess = guess._replace(states=None)
    if choices:
        from qpsolve.dispatch.unused import unused_options

        warnings += settings.warnings(unused_options(problem, settings, guess))
    if chosen.takes_integers and not problem.is_discrete:
        warnings.append("H02CEF has no integer variables here; --integers names them")
    if backend == "dense" and problem.is_discrete:
        warnings.append("the dense backend does not apply to integers; the search picks its nodes' solver")
    convex_enough = chosen.backend == "dense" or convex()
    if convex_enough is False and not chosen.takes_integers:  # the search's bounds need a convex Hessian
        convex_enough = convexity_where_feasible(problem)
    return Plan(problem, settings, guess, echo, warnings, convex_enough)


def without_gaps(choices: Choices) -> dict[Option[Any], Choice]:
    """An optimum without integers meets any gap. A negative one stays, for its warning."""
    gaps = Settings.relative_gap, Settings.absolute_gap
    return {option: choice for option, choice in choices.items() if option not in gaps or choice.value < 0}


class Convexity:
    """Tests it at the first call, and only then. None after a stop."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.answer: bool | None = None

    def __call__(self) -> bool | None:
        if self.answer is None:
            from qpsolve.model.convexity import is_convex

            with contextlib.suppress(Stopped):
                minimized = self.problem.as_minimization().hessian
                self.answer = minimized is None or is_convex(minimized)
        return self.answer


def convexity_where_feasible(problem: Problem) -> bool | None:
    from qpsolve.model.feasible_curvature import is_convex_where_feasible

    try:
        return is_convex_where_feasible(problem.as_minimization())
    except Stopped:
        return None


def with_checked_bounds(problem: Problem, settings: Settings) -> Problem:
    try:
        return problem.with_infinite_bounds(settings.infinite_bound)
    except InputError as error:
        if settings.policy.refuses_bad_bounds:
            raise settings.routine.input_error(error.cause, error.file) from None
        raise


def hessian_columns(problem: Problem) -> int:
    """The manual's NCOLH: the leading columns that hold all of the Hessian."""
    if problem.hessian is None:
        return 0 if problem.factor is None else problem.n
    return int(np.max(sparse(problem.hessian).indices, initial=-1)) + 1
