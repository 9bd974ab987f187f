"""The options that a routine has but this solve has no use for, each with the reason for its warning."""

from collections.abc import Iterator
from typing import Any

from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.options.declaration import Option
from qpsolve.options.settings import Settings

Group = tuple[Option[Any], ...]

CRASH: Group = Settings.crash_option, Settings.crash_tolerance
PRIMAL: Group = *CRASH, Settings.partial_price, Settings.expand_frequency, Settings.check_frequency
QUADRATIC: Group = (
    Settings.superbasics_limit,
    Settings.rank_tolerance,
    Settings.hessian_rows,
    Settings.degrees_of_freedom,
    Settings.whole_hessian,
)


def unused_options(problem: Problem, settings: Settings, guess: Guess) -> dict[Option[Any], str]:
    """Of several reasons, the last is given."""
    return {option: reason for group, reason in reasons(problem, settings, guess) for option in group}


def reasons(problem: Problem, settings: Settings, guess: Guess) -> Iterator[tuple[Group, str]]:
    is_linear, is_sparse = problem.kind in ("FP", "LP"), settings.routine.backend == "sparse"
    if is_linear:
        yield QUADRATIC, f"to an {problem.kind}"
    if settings.warm_start and not settings.sizes.has_states:
        yield (Settings.warm_start,), "without the states of an earlier result; see --start"
    elif settings.warm_start:
        yield CRASH, "to a warm start"
    if settings.presolve and guess.given and not problem.is_discrete:
        yield (Settings.presolve,), "when a start is given"
    if is_sparse and settings.method == "dual":
        yield CRASH, "to the dual method's slack basis"
    if is_sparse and not is_linear:
        yield (Settings.partial_price,), "to a QP"
        if settings.method == "dual":
            yield (Settings.method,), "as Dual to a sparse QP"
    if not is_sparse and settings.method == "barrier":
        yield (Settings.method,), "as Barrier to the dense backend"
    if not is_linear or problem.is_discrete:
        yield (Settings.crossover,), "to anything but an LP"
    elif settings.method not in ("auto", "barrier"):
        yield (Settings.crossover,), "to a simplex method"
    if settings.method == "sifting":
        yield from reasons_with_sifting(problem, guess, is_linear, is_sparse)
    if problem.is_discrete:
        yield from reasons_with_integers(settings, is_linear)
    if not settings.scale_option:
        yield (Settings.scale_tolerance,), "with Scale Option = 0"


def reasons_with_sifting(
    problem: Problem, guess: Guess, is_linear: bool, is_sparse: bool
) -> Iterator[tuple[Group, str]]:
    if problem.is_discrete:
        yield (Settings.method,), "as Sifting to the nodes of a search"
    elif not is_linear:
        yield (Settings.method,), "as Sifting to a quadratic objective"
    elif not is_sparse:
        yield (Settings.method,), "as Sifting to the dense backend"
    elif guess.given:
        yield (Settings.method,), "as Sifting when a start is given"
    else:
        yield CRASH, "to sifting's slack basis"


def reasons_with_integers(settings: Settings, is_linear: bool) -> Iterator[tuple[Group, str]]:
    if settings.policy.plain_search and settings.branching_strategy != 3:
        yield (Settings.random_seed,), "unless Branching Strategy = 3"
    if settings.method == "barrier":
        yield (Settings.method,), "as Barrier to the nodes of a search"
    if not settings.policy.plain_search:
        yield (Settings.scale_tolerance,), "to the default search, which scales only rows"
        if is_linear and settings.method != "primal":
            yield PRIMAL, "to the dual method at the nodes"
