"""What each value of a switch's binary demands of a point, and whether it costs anything besides.

The demands are its switches, its rows of two variables, and the demands of the binaries that such rows force:
with z₁ + z₂ ≥ 1, z₁ = 0 demands what z₂ = 1 does. They only steer the search.
"""

from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints
from qpsolve.mip.domain.implications import Implications
from qpsolve.mip.parameters import COPIED_DEMANDS
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem


class Demands(NamedTuple):
    start: Ints  # by literal, into the next two
    bound: Ints
    value: Floats
    is_free: Ints  # by literal: whether neither the objective nor a longer row stands against it


def starts_of(keys: Ints, size: int) -> Ints:
    """Where each key begins, once they are sorted."""
    return as_ints(np.append(0, np.cumsum(np.bincount(keys, minlength=size))))


def spread(starts: Ints, keys: Ints) -> tuple[Ints, Ints]:
    """All places from starts[key] to starts[key + 1], each after the position of its key."""
    counts = starts[keys + 1] - starts[keys]
    owner = np.repeat(np.arange(len(keys)), counts)
    return owner, np.arange(len(owner)) + (starts[keys] - np.cumsum(counts) + counts)[owner]


def demands_of(problem: Problem) -> Demands:
    switches, n = problem.switches, problem.n
    assert switches is not None
    is_binary = np.zeros(n, bool)
    is_binary[switches.binary] = True
    short = of_short_rows(problem, is_binary)
    is_link = is_binary[short.bound >> 1]
    own = Implications(switches.literal, switches.bound, switches.value) + short[~is_link]
    own = own[np.argsort(own.literal, kind="stable")]
    links = short[is_link & np.where(short.bound & 1, short.value < 1, short.value > 0)]

    is_locked = locked_literals(problem)
    is_locked[links.literal[is_locked[links.bound]]] = True
    starts = starts_of(own.literal, 2 * n)
    fits = np.cumsum(np.diff(starts)[links.bound]) <= COPIED_DEMANDS * (len(own) + len(links))
    is_locked[links.literal[~fits]] = True
    link, place = spread(starts, links.bound[fits])
    every = own + Implications(links.literal[link], own.bound[place], own.value[place])
    every = every[np.argsort(every.literal, kind="stable")]
    return Demands(starts_of(every.literal, 2 * n), as_ints(every.bound), every.value, as_ints(~is_locked))


def of_short_rows(problem: Problem, is_binary: Mask) -> Implications:
    """The bound that each value of a binary leaves the other variable of a row."""
    rows = sparse(problem.A).T
    i = np.flatnonzero(np.diff(rows.indptr) == 2)
    first = rows.indptr[i]
    own, other = np.append(first, first + 1), np.append(first + 1, first)
    i = np.tile(i, 2)
    found = Implications()
    for limits, is_upper in (problem.row_lower, False), (problem.row_upper, True):
        chosen = is_binary[rows.indices[own]] & np.isfinite(limits[i])
        a, b = rows.data[own[chosen]], rows.data[other[chosen]]
        bound = 2 * rows.indices[other[chosen]] + ((b > 0) == is_upper)
        for value in 0, 1:
            literal = 2 * rows.indices[own[chosen]] + 1 - value
            found += Implications(literal, bound, (limits[i[chosen]] - a * value) / b)
    j = found.bound >> 1
    return found[np.where(found.bound & 1, found.value < problem.upper[j], found.value > problem.lower[j])]


def locked_literals(problem: Problem) -> Mask:
    A = sparse(problem.A)
    is_locked = np.column_stack((problem.c > 0, problem.c < 0)).ravel()
    if problem.hessian is not None:
        is_locked |= np.repeat(problem.hessian.diagonal() != 0, 2)
    is_long = np.bincount(A.indices, minlength=A.rows) > 2
    towards_upper = 2 * A.entry_columns() + (A.data < 0)
    is_locked[towards_upper[(is_long & np.isfinite(problem.row_upper))[A.indices]]] = True
    is_locked[towards_upper[(is_long & np.isfinite(problem.row_lower))[A.indices]] ^ 1] = True
    return is_locked
