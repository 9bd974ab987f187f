"""What the final tables hold, before a layout formats it."""

import math
from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.model.pieces import with_bounds_at
from qpsolve.model.problem import Problem
from qpsolve.model.result import Result, label_codes
from qpsolve.model.states import BASIC


class Items(NamedTuple):
    """The variables, or the constraints."""

    names: list[str]
    keys: Ints  # the code of A, D, I or N before the state, or 0
    states: Ints  # places in the backend's `LABELS`
    values: Floats
    lower: Floats
    upper: Floats
    multipliers: Floats
    slacks: Floats  # the distance to the nearer bound, negative outside it


def listed_items(result: Result) -> tuple[Items, Items]:
    """The variables, and the constraints."""
    problem = result.problem
    if problem.has_disjunctions:  # the bounds are those in force
        has_point = not math.isnan(result.objective)
        problem = with_bounds_at(problem, result.x) if has_point else problem.without_disjunctions()
    states = label_codes(result)

    def items(names: list[str], part: slice) -> Items:
        values = result.values[part]
        lower, upper = problem.all_lower[part], problem.all_upper[part]
        slacks = values - lower
        np.minimum(slacks, upper - values, out=slacks)
        keys = result.key_codes[part]
        return Items(names, keys, states[part], values, lower, upper, result.multipliers[part], slacks)

    n = problem.n
    return items(problem.variable_names, slice(n)), items(problem.constraint_names, slice(n, None))


def objective_place(problem: Problem) -> int | None:
    """Where the sparse layouts list the objective among the rows. Without a linear term they do not."""
    if not problem.has_linear_term:
        return None
    return problem.m if problem.origin.objective_row is None else problem.origin.objective_row


def items_with_objective(result: Result) -> tuple[Items, Items]:
    problem = result.problem
    variables, rows = listed_items(result)
    if (place := objective_place(problem)) is None:
        return variables, rows

    def inserted(column: Floats | Ints, entry: float) -> np.ndarray:
        return np.concatenate((column[:place], np.array([entry], column.dtype), column[place:]))

    return variables, Items(
        names=[*rows.names[:place], problem.origin.objective_name, *rows.names[place:]],
        keys=inserted(rows.keys, 0),
        states=inserted(rows.states, BASIC),
        values=inserted(rows.values, float(problem.c @ result.x)),
        lower=inserted(rows.lower, -math.inf),
        upper=inserted(rows.upper, math.inf),
        multipliers=inserted(rows.multipliers, 0.0 if result.ninf else -1.0),
        slacks=inserted(rows.slacks, math.inf),
    )


def tabulated_items(result: Result) -> tuple[Items, Items]:
    """As the layout of the result's backend lists them."""
    return items_with_objective(result) if result.backend == "sparse" else listed_items(result)
