"""Continuous variables that are whole at some optimum for any choice of the integers.

Say that a row suits a variable if all its other variables are integers, and the variable's entry divides
their entries and the row's bounds. An equation that suits it makes it whole at every point. If all its rows
suit it and its bounds are whole, it lies in an interval with whole ends, one of which is best.

Achterberg, Bixby, Gu, Rothberg and Weninger (2020), Presolve reductions in mixed integer programming.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Mask, as_ints
from qpsolve.linalg.thresholds import HARMLESS
from qpsolve.mip.domain.implications import integer_mask
from qpsolve.model.matrices import sparse
from qpsolve.model.pieces import whole_bounds
from qpsolve.model.problem import Problem

LONGEST_CHAIN = 20  # of variables that are whole because the one before is
LARGEST_QUOTIENT = 1e6  # beyond it a row's tolerance, or rounding, could hide a unit of the variable


def implied_integers(problem: Problem, by_equations_only: bool = False) -> Mask:
    integer = integer_mask(problem)
    found = np.zeros(problem.n, bool)
    if integer.all() or problem.hessian is not None or problem.factor is not None:
        return found
    A = sparse(problem.A)
    i, j = A.indices, A.entry_columns()
    a = A.data
    is_equation = problem.row_lower == problem.row_upper
    has_whole_bounds = are_multiples(problem.lower, 1.0) & are_multiples(problem.upper, 1.0)
    has_whole_bounds &= not by_equations_only
    has_room = np.ceil(problem.lower - HARMLESS) <= np.floor(problem.upper + HARMLESS)
    if problem.switches is not None:  # a switch may hold its variable at a fraction
        has_room[problem.switches.variable] = False
    for _ in range(LONGEST_CHAIN):
        is_continuous = ~(integer | found)[j] & (a != 0)
        counts = np.bincount(i, is_continuous, A.rows)
        is_open = counts[i] > 0
        i, j = i[is_open], j[is_open]
        a = a[is_open]
        is_continuous = is_continuous[is_open]
        pivot = np.ones(A.rows)
        pivot[i[is_continuous]] = a[is_continuous]
        suits = (
            (counts == 1) & are_multiples(problem.row_lower, pivot) & are_multiples(problem.row_upper, pivot)
        )
        in_doubt = np.flatnonzero(suits[i])
        suits[i[in_doubt[~are_multiples(a[in_doubt], pivot[i[in_doubt]])]]] = False
        by_equation = np.bincount(j, (suits & is_equation)[i], problem.n) > 0
        by_interval = has_whole_bounds & (np.bincount(j, ~suits[i], problem.n) == 0)
        new = (by_equation | by_interval) & has_room & ~(integer | found)
        if not new.any():
            break
        found |= new
    return found


def are_multiples(values: Floats, unit: Floats | float) -> Mask:
    """Or infinite."""
    finite = np.where(np.isinf(values), 0.0, values)
    return (np.fmod(finite, unit) == 0) & (np.abs(finite) / LARGEST_QUOTIENT <= np.abs(unit))


def with_integers(problem: Problem, added: Mask) -> Problem:
    if not added.any():
        return problem
    lower, upper = whole_bounds(problem.replaced(integers=as_ints(np.flatnonzero(added))))
    integers = as_ints(np.flatnonzero(integer_mask(problem) | added))
    return problem.replaced(integers=integers, all_lower=lower, all_upper=upper)


def without_integers(problem: Problem, relaxed: Mask) -> Problem:
    return problem.replaced(integers=problem.integers[~relaxed[problem.integers]])
