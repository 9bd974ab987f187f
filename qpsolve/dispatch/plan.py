"""Everything that is decided before a solve: routine, options in force, and the problem as it is solved."""

from typing import Any, NamedTuple

import numpy as np

from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.start import Guess, Start, checked_start
from qpsolve.options.declaration import Option
from qpsolve.options.routines import ROUTINES, routine_named
from qpsolve.options.settings import Settings
from qpsolve.options.statements import Options, Statement
from qpsolve.options.values import Sizes
from qpsolve.text.errors import InputError


class Plan(NamedTuple):
    problem: Problem
    settings: Settings
    guess: Guess
    echo: list[Statement]
    warnings: list[str]


def make_plan(problem: Problem, options: Options, start: Start | None, routine: str | None) -> Plan:
    asked = None if routine is None else routine_named(routine)
    choices, echo = options.interpreted(asked and asked.name)
    refuse_unsolvable(problem)
    guess = checked_start(start, problem)
    sizes = Sizes(
        problem.n,
        problem.m + problem.has_linear_term,
        hessian_columns(problem),
        problem.maximize,
        guess.states is not None,
    )
    settings = Settings(asked or ROUTINES["e04nkf"], asked is not None, sizes, choices)
    problem = problem.with_infinite_bounds(settings.infinite_bound).replaced(maximize=settings.maximize)
    warnings = [*(start.warnings if start else ()), *settings.warnings(unused_options(problem, settings))]
    return Plan(problem, settings, guess, echo, warnings)


def refuse_unsolvable(problem: Problem) -> None:
    if len(problem.integers):
        raise InputError("integer variables cannot be solved yet; --relax drops them", problem.origin.file)
    if problem.hessian is not None:
        raise InputError("a quadratic objective cannot be solved yet", problem.origin.file)


def hessian_columns(problem: Problem) -> int:
    """The manual's NCOLH: the leading columns that hold all of the Hessian."""
    if problem.hessian is None:
        return 0
    return int(np.max(sparse(problem.hessian).indices, initial=-1)) + 1


def unused_options(problem: Problem, settings: Settings) -> dict[Option[Any], str]:
    """The routine's options that this solve has no use for, each with the reason."""
    unused: dict[Option[Any], str] = {}
    if problem.kind != "QP":
        unused |= dict.fromkeys(
            (Settings.superbasics_limit, Settings.rank_tolerance), f"to an {problem.kind}"
        )
    if settings.warm_start and not settings.sizes.has_states:
        unused[Settings.warm_start] = "without the states of an earlier result; see --start"
    elif settings.warm_start:
        unused |= dict.fromkeys((Settings.crash_option, Settings.crash_tolerance), "to a warm start")
    if not settings.scale_option:
        unused[Settings.scale_tolerance] = "with Scale Option = 0"
    return unused
