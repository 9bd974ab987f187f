"""The lines of the final tables, before a layout formats them."""

import math
from typing import NamedTuple

import numpy as np

from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.text.errors import printable


class Item(NamedTuple):
    name: str  # safe to print
    key: str  # A, D, I or N before the state, if any applies
    state: str
    value: float
    lower: float
    upper: float
    multiplier: float
    slack: float  # the distance to the nearer bound, negative outside it


def listed_items(result: Result) -> tuple[list[Item], list[Item]]:
    """The variables, and the constraints."""
    problem = result.problem
    values = result.values
    names = map(printable, problem.variable_names + problem.constraint_names)
    slacks = np.minimum(values - problem.all_lower, problem.all_upper - values)
    numbers = values, problem.all_lower, problem.all_upper, result.multipliers, slacks
    items = list(map(Item, names, result.keys, result.states, *(column.tolist() for column in numbers)))
    return items[: problem.n], items[problem.n :]


def objective_place(problem: Problem) -> int | None:
    """Where the sparse layouts list the objective among the rows. Without a linear term they do not."""
    if not problem.has_linear_term:
        return None
    return problem.m if problem.origin.objective_row is None else problem.origin.objective_row


def items_with_objective(result: Result) -> tuple[list[Item], list[Item]]:
    problem = result.problem
    variables, rows = listed_items(result)
    if (place := objective_place(problem)) is not None:
        objective = Item(
            name=printable(problem.origin.objective_name),
            key="",
            state="BS",
            value=float(problem.c @ result.x),
            lower=-math.inf,
            upper=math.inf,
            multiplier=0.0 if result.ninf else -1.0,
            slack=math.inf,
        )
        rows.insert(place, objective)
    return variables, rows


def tabulated_items(result: Result) -> tuple[list[Item], list[Item]]:
    """As the layout of the result's backend lists them."""
    return items_with_objective(result) if result.backend == "sparse" else listed_items(result)
