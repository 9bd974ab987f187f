"""From what a user gives as a start, or from an earlier solve, to a `Start` for the problem at hand."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from qpsolve.linalg.arrays import Ints, as_ints
from qpsolve.model.problem import Problem
from qpsolve.model.result import KeptSolution, Result
from qpsolve.model.start import Start
from qpsolve.model.states import BASIC, HELD
from qpsolve.text.errors import InputError, quoted, suggestion


def as_start(given: Any, problem: Problem) -> Start | None:
    if isinstance(given, Mapping):
        return start_by_name(given, problem)
    if isinstance(given, KeptSolution):
        return Start(given.x)
    if not isinstance(given, Result):
        return given if given is None or isinstance(given, Start) else Start(given)
    start = start_of(given)
    earlier = given.problem
    if (earlier.n, earlier.m) == (problem.n, problem.m):
        return start
    variables = places_of(problem.variable_names, earlier.variable_names, 0)
    if (variables < 0).all():
        raise InputError("the start is the result of another problem: none of its variables is in this one")
    rows = places_of(problem.constraint_names, earlier.constraint_names, earlier.n)
    return carried_over(start, np.concatenate((variables, rows)), problem)._replace(is_left_out=variables < 0)


def start_by_name(values: Mapping[Any, Any], problem: Problem) -> Start:
    index = {name: j for j, name in enumerate(problem.variable_names)}
    x, is_left_out = np.zeros(problem.n), np.ones(problem.n, bool)
    for name, value in values.items():
        if name not in index:
            cause = f"the problem has no variable {quoted(str(name))}{suggestion(str(name), index)}"
            raise InputError(f"in the start, {cause}")
        if not isinstance(value, Real):
            raise InputError(f"in the start, the value of {quoted(name)} is not a number")
        x[index[name]] = value
        is_left_out[index[name]] = False
    return Start(x, is_left_out=is_left_out)


def start_of(result: Result) -> Start:
    return Start(result.x.copy(), result.state_codes.copy(), np.nan_to_num(result.multipliers))


def places_of(names: list[str], earlier: list[str], first: int) -> Ints:
    place = {name: first + k for k, name in enumerate(earlier)}
    return as_ints([place.get(name, -1) for name in names])


def carried_over(start: Start, sources: Ints, problem: Problem) -> Start:
    """`sources` gives each variable's and row's place in the start, or -1 if it is new.

    A new row is inactive, and a new variable is held as near to zero as its bounds allow.
    """
    n = problem.n
    is_new = sources < 0
    x = np.where(is_new[:n], np.clip(0.0, problem.lower, problem.upper), start.x[sources[:n]])
    new_states = np.repeat((HELD, BASIC), (n, problem.m))
    states = np.where(is_new, new_states, start.states[sources])
    return Start(x, states, np.where(is_new, 0.0, start.multipliers[sources]))
