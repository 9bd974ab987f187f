"""Where a solve begins."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.model.matrices import checked_vector
from qpsolve.model.problem import Problem
from qpsolve.model.states import HELD
from qpsolve.text.errors import InputError


class Start(NamedTuple):
    """Values of the variables, with states (`qpsolve.model.states`) where they are known.

    States for all n + m variables and rows make a warm start. States for the n variables alone are
    E04NKF's cold-start hints: 0 or 1 eligible for the basis, 2 superbasic, 3 preferred, 4 or 5 kept out.
    """

    x: Any = None
    states: Any = None
    multipliers: Any = None  # of an earlier result, in the problem's own sense
    warnings: tuple[str, ...] = ()  # from reading its file


class Guess(NamedTuple):
    """A `Start` that has been checked against its problem."""

    x: Floats
    hints: Ints
    states: Ints | None = None
    given: bool = False  # whether there is more to it than zeros
    multipliers: Floats | None = None  # of the minimization
    iterations: int = 0  # already spent on finding it


def checked_start(start: Start | None, problem: Problem) -> Guess:
    n, m = problem.n, problem.m
    if start is None:
        return Guess(np.zeros(n), np.zeros(n, np.int32))
    x = checked_vector(start.x, "start", n, 0.0)
    if start.states is None:
        return Guess(x, np.zeros(n, np.int32), None, True)
    states = np.asarray(start.states)
    if states.shape not in ((n,), (n + m,)):
        raise InputError(f"the start must have {n} or {n + m} states, not shape {states.shape}")
    unknown = ~np.isin(states, range(HELD + 1))
    if unknown.any():
        k = int(unknown.argmax())
        raise InputError(f"the start gives {problem.describe(k)} the state {states[k]}; use 0 to {HELD}")
    multipliers = None
    if start.multipliers is not None:
        multipliers = checked_vector(start.multipliers, "multipliers", n + m, 0.0) * (
            -1 if problem.maximize else 1
        )
    return Guess(x, as_ints(states[:n]), as_ints(states) if len(states) == n + m else None, True, multipliers)
