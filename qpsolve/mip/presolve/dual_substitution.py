"""Dual substitution: a variable that only one row holds back follows the binary that switches that row.

Let one value of a binary make an inequality redundant, and the other force all its variables to their bounds.
A variable that nothing else keeps from its other bound, not even its cost, may as well go there whenever the
row is redundant. Only for whole numbers, so nothing is rounded, and not for a variable in the Hessian.

Achterberg, Bixby, Gu, Rothberg and Weninger (2020), Presolve reductions in mixed integer programming.
"""

import numpy as np

from qpsolve.linalg.arrays import Mask
from qpsolve.linalg.thresholds import LARGEST_INTEGRAL
from qpsolve.mip.presolve.edits import Edits
from qpsolve.mip.presolve.inequalities import Inequalities


def substitute_by_locks(rows: Inequalities, is_linear: Mask, edits: Edits) -> int:
    """Return how many variables go."""
    problem = rows.problem
    j = rows.variable
    owner = rows.owner
    locks = np.bincount(rows.literal, minlength=2 * problem.n)
    is_forcing = (rows.heaviest == rows.slack) & (rows.heaviest > 0)
    is_free = is_forcing[owner] & (locks[rows.literal] == 1)
    if not is_free.any():
        return 0
    is_free &= is_linear[j] & (np.sign(rows.a) * problem.c[j] <= 0)
    far = np.where(rows.a > 0, problem.upper[j], problem.lower[j])
    is_bounded = (np.abs(far) < LARGEST_INTEGRAL) & (far == np.rint(far))
    spans = rows.sums(np.where(is_bounded, np.abs(rows.a * (far - rows.base)), np.inf))
    is_switched = is_forcing & rows.are_whole() & (spans <= rows.slack + rows.heaviest)

    heaviest = np.flatnonzero(is_switched[owner] & (rows.weight == rows.heaviest[owner]))
    switch = np.full(rows.count, -1)  # by inequality: the entry of its binary
    switch[owner[heaviest]] = heaviest
    entries = np.flatnonzero(is_free & is_switched[owner] & (switch[owner] != np.arange(len(owner))))
    entries = entries[np.unique(j[entries], return_index=True)[1]]
    # No switch may move, so that the substitutions cannot affect each other.
    entries = entries[~np.isin(j[entries], j[switch[owner[entries]]])]
    switches = switch[owner[entries]]
    forced = rows.base[entries]
    relaxed = far[entries]
    forces_at_one = rows.a[switches] > 0
    at_zero, at_one = np.where(forces_at_one, relaxed, forced), np.where(forces_at_one, forced, relaxed)
    return edits.substitute(j[entries], j[switches], at_zero, at_one)
