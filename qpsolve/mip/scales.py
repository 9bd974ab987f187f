"""Units for the default search, whose heuristics and node solver expect numbers of ordinary size."""

import numpy as np

from qpsolve.linalg.arrays import Floats, nearest_power_of_two
from qpsolve.mip.domain.implications import integer_mask
from qpsolve.model.fixed_terms import largest_entries, row_grids
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.units import units_of

# A size within such a factor of 1 is left as it is. The node LP scales its own rows, but not its columns.
ORDINARY_ROW = 2.0**14
ORDINARY_COLUMN = 2.0**3
NOISE = 1e-13  # of the terms at a centre; a bound or slope that is left so small says nothing about sizes


def search_scales(problem: Problem) -> Floats:
    """Integers keep their units, and a row of integers keeps or gets whole coefficients."""
    A, is_integer = sparse(problem.A), integer_mask(problem)
    sizes = np.ones(problem.n) if is_integer.all() else units_of(problem).typical()[: problem.n]
    columns = unless_ordinary(sizes, ORDINARY_COLUMN)
    on_integer = is_integer[A.entry_columns()]
    continuous = largest_entries(A.with_data(A.data * np.where(on_integer, 0.0, columns[A.entry_columns()])))
    least_integer = np.full(A.rows, np.inf)
    np.minimum.at(least_integer, A.indices[on_integer], np.abs(A.data[on_integer]))
    mixed = np.minimum(continuous, np.maximum(least_integer, 1.0))  # a unit of an integer must stay in view
    grids = row_grids(A)
    pure = np.where(grids > 0, grids, np.minimum(largest_entries(A), 1.0))
    return np.concatenate((columns, unless_ordinary(np.where(continuous > 0, mixed, pure), ORDINARY_ROW)))


def without_noise(centred: Problem, centre: Floats) -> Problem:
    """To take units from. A bound on which the centre lies, or a slope that is flat there, becomes zero."""
    if not centre.any():
        return centred
    is_flat = np.abs(centred.c) <= NOISE * centred.gradient_terms(centre)
    problem = centred.replaced(c=np.where(is_flat, 0.0, centred.c))
    sizes = np.maximum(units_of(problem).at(centre)[: problem.n], np.abs(centre))
    noise = NOISE * np.append(sizes, abs(sparse(problem.A)) @ sizes)
    lower, upper = (np.where(np.abs(b) <= noise, 0.0, b) for b in (problem.all_lower, problem.all_upper))
    return problem.replaced(all_lower=lower, all_upper=upper)


def unless_ordinary(sizes: Floats, ordinary: float) -> Floats:
    is_extreme = (sizes > ordinary) | ((sizes > 0) & (sizes < 1 / ordinary))
    return nearest_power_of_two(np.where(is_extreme, sizes, 1.0))
