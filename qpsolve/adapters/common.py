"""What the adapters share: a library's settings as options, and a solve with its log and its warnings."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any, TextIO

from qpsolve.adapters.log import ShortLog
from qpsolve.model.result import Result
from qpsolve.options.settings import Settings
from qpsolve.options.statements import Options, OptionsLike, as_options
from qpsolve.text.errors import InputError

LIMITS = "iteration_limit", "time_limit", "node_limit", "solution_limit", "depth_limit", "superbasics_limit"
STOPS = *LIMITS, "cutoff", "halted", "interrupted"  # after which there may or may not be a point


class SolverWarning(UserWarning):
    """One of a result's `warnings`, such as an option that does not apply."""


def options_from(settings: Mapping[str, Any], more: OptionsLike = None) -> Options:
    """A setting that is None is left out. `more` overrides the others."""
    options = as_options({keyword: value for keyword, value in settings.items() if value is not None}) + more
    # The library would report the optimum of another objective as that of its model.
    for option, name in (Settings.maximize, "Minimize or Maximize"), (Settings.problem_type, "Problem Type"):
        if options.value_of(option, None) is not None:
            raise InputError(f"the model gives the objective, so it takes no option {name}")
    return options


def solve_with_log(
    solve: Callable[..., Result], options: Options, log: TextIO | None, **given: Any
) -> Result:
    """The log is a short one, or with a Print Level among the options the printout."""
    if log is None:
        return solve(**given)
    if options.value_of(Settings.print_level, None) is not None:
        return solve(printout=log, **given)
    short = ShortLog(log)
    result = solve(progress=short.add, **given)
    short.end(result)
    return result


def outcome_of(result: Result) -> str:
    outcome = f"qpsolve: {result.status.replace('_', ' ')}"
    return f"{outcome}; {result.message}." if result.message else f"{outcome}."


def pass_on(messages: list[str]) -> None:
    for message in messages:
        warnings.warn(f"qpsolve: {message}", SolverWarning, stacklevel=3)
