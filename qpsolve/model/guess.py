"""Where a solve begins, checked against the problem and in the terms of the solvers."""

from typing import Any, NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints
from qpsolve.model.matrices import checked_vector, real_array
from qpsolve.model.problem import Problem
from qpsolve.model.start import Start
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, HELD
from qpsolve.options.routines import Routine
from qpsolve.text.errors import InputError


class Guess(NamedTuple):
    """A `Start` that has been checked against its problem."""

    x: Floats
    hints: Ints
    states: Ints | None = None
    given: bool = False  # whether there is more to it than zeros
    multipliers: Floats | None = None  # of the minimization
    iterations: int = 0  # already spent on finding it
    is_users: bool = (
        False  # rather than a file's or an earlier solve's, so that its failure is worth a warning
    )
    is_left_out: Mask | None = None  # by variable, if some were not given; x is 0 there


def checked_start(start: Start | None, problem: Problem, routine: Routine | None = None) -> Guess:
    n, m = problem.n, problem.m
    if start is None:
        return Guess(np.zeros(n), np.zeros(n, np.int32))
    x, is_left_out = checked_values(start, n, routine)
    if start.istate is not None:
        if routine is None or start.states is not None:
            raise InputError("istate needs a routine, which gives its numbers their meaning, and no states")
        states = states_from(start.istate, problem, routine)
    elif start.states is not None:
        states = checked_codes(start.states, "states", problem, range(HELD + 1), {n, n + m})
    else:
        return Guess(x, np.zeros(n, np.int32), given=True, is_left_out=is_left_out)
    multipliers = None
    if start.multipliers is not None:
        sign = -1.0 if problem.maximize else 1.0
        multipliers = sign * checked_vector(start.multipliers, "multipliers", n + m, 0.0)
    warm = states if len(states) == n + m else None
    return Guess(x, states[:n], warm, True, multipliers, is_left_out=is_left_out)


def checked_values(start: Start, n: int, routine: Routine | None) -> tuple[Floats, Mask | None]:
    """NaN is "not given"."""
    x = np.zeros(n) if start.x is None else real_array(start.x, "start")
    is_nan = np.isnan(x)
    x = checked_vector(np.where(is_nan, 0.0, x), "start", n, 0.0)
    if routine is not None and is_nan.any():
        name = routine.name.upper()
        raise InputError(f"start[{is_nan.argmax()}] is nan, and {name} takes no partial start")
    is_left_out = is_nan | (checked_vector(start.is_left_out, "is_left_out", n, 0.0) != 0)
    return x, is_left_out if is_left_out.any() else None


def states_from(istate: Any, problem: Problem, routine: Routine) -> Ints:
    n, size = problem.n, problem.n + problem.m
    if routine.backend == "sparse":
        highest = HELD if np.shape(istate) == (n,) else BASIC
        return checked_codes(istate, "istate", problem, range(highest + 1), {n, size})
    codes = checked_codes(istate, "istate", problem, range(-2, 5), {size})
    return as_ints(np.select([codes == 1, codes == 2, codes == 3], [AT_LOWER, AT_UPPER, FIXED], BASIC))


def checked_codes(given: Any, name: str, problem: Problem, allowed: range, sizes: set[int]) -> Ints:
    codes = real_array(given, name)
    if codes.ndim != 1 or len(codes) not in sizes:
        raise InputError(
            f"{name} must hold {' or '.join(map(str, sorted(sizes)))} numbers, not {codes.shape}"
        )
    unknown = ~np.isin(codes, allowed)
    if unknown.any():
        k = int(unknown.argmax())
        raise InputError(
            f"{name} is {codes[k]:g} for {problem.describe(k)}; use {allowed[0]} to {allowed[-1]}"
        )
    return as_ints(codes)
