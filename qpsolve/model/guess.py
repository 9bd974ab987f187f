"""Where a solve begins, checked against the problem and in the terms of the solvers."""

from typing import Any, NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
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


def checked_start(start: Start | None, problem: Problem, routine: Routine | None = None) -> Guess:
    n, m = problem.n, problem.m
    if start is None:
        return Guess(np.zeros(n), np.zeros(n, np.int32))
    x = checked_vector(start.x, "start", n, 0.0)
    if start.istate is not None:
        if routine is None or start.states is not None:
            raise InputError("istate needs a routine, which gives its numbers their meaning, and no states")
        states = states_from(start.istate, problem, routine)
    elif start.states is not None:
        states = checked_codes(start.states, "states", problem, range(HELD + 1), {n, n + m})
    else:
        return Guess(x, np.zeros(n, np.int32), given=True)
    multipliers = None
    if start.multipliers is not None:
        sign = -1.0 if problem.maximize else 1.0
        multipliers = sign * checked_vector(start.multipliers, "multipliers", n + m, 0.0)
    return Guess(x, states[:n], states if len(states) == n + m else None, True, multipliers)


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
