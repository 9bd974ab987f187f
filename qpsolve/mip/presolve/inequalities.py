"""Each finite side of each row as aᵀx ≤ b, and the cliques that these hold.

The slack of an inequality is b less its least activity. A binary's literal is the value that uses up slack,
and its weight is how much. Two literals conflict if their weights together exceed the slack.

Savelsbergh (1994), Preprocessing and probing techniques for mixed integer programming problems.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import EPS, LARGEST_INTEGRAL
from qpsolve.mip.domain.implications import binary_mask
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

TOLERANCE = 1e-6  # on rows


class Inequalities:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        by_rows = sparse(problem.A).T
        uppers, lowers = (
            np.flatnonzero(problem.row_upper < np.inf),
            np.flatnonzero(problem.row_lower > -np.inf),
        )

        # By inequality
        self.row = np.concatenate((uppers, lowers))
        self.count = len(self.row)
        self.sign = np.repeat([1.0, -1.0], [len(uppers), len(lowers)])
        self.limit = np.concatenate((problem.row_upper[uppers], -problem.row_lower[lowers]))
        self.is_one_sided = np.isinf(problem.row_upper - problem.row_lower)[self.row]
        self.length = np.diff(by_rows.indptr)[self.row]
        starts = as_ints(np.append(0, np.cumsum(self.length)))

        # By entry
        self.owner = np.repeat(np.arange(self.count), self.length)
        places = np.arange(starts[-1]) + (by_rows.indptr[self.row] - starts[:-1])[self.owner]
        self.variable = j = by_rows.indices[places]
        self.a = a = by_rows.data[places] * self.sign[self.owner]
        self.literal = as_ints(2 * j + (a < 0))
        self.weight = np.abs(a) * binary_mask(problem)[j]
        self.base = np.where(a > 0, problem.lower[j], problem.upper[j])  # where its term is least
        self.entries = SparseMatrix(problem.n, starts, j, a)  # a column for each inequality

        # By inequality again
        min_term = a * self.base
        self.terms = self.sums(np.abs(min_term) + self.weight) + np.abs(self.limit)
        self.slack = np.where(
            self.terms < np.inf, self.limit - self.sums(np.nan_to_num(min_term, neginf=0)), np.inf
        )
        self.margin = TOLERANCE + EPS * (self.length + 4) * self.terms  # by which a violation is clear
        self.heaviest = np.zeros(self.count)
        self.heaviest[self.length > 0] = np.maximum.reduceat(self.weight, starts[:-1][self.length > 0])

    def sums(self, by_entry: Floats | Mask) -> Floats:
        return np.bincount(self.owner, by_entry, self.count).astype(float)

    def are_whole(self) -> Mask:
        """Whether their slacks are free of rounding."""
        fractions = self.sums((self.a != np.rint(self.a)) | (self.base != np.rint(self.base)))
        return (fractions == 0) & (self.limit == np.rint(self.limit)) & (self.terms < LARGEST_INTEGRAL)


class RowCliques:
    """The heaviest literals of an inequality are one clique. Each other one may conflict with the first."""

    def __init__(self, rows: Inequalities) -> None:
        room = rows.slack + rows.margin
        entries = np.flatnonzero((rows.weight > 0) & (rows.weight > (room - rows.heaviest)[rows.owner]))
        entries = entries[np.lexsort((-rows.weight[entries], rows.owner[entries]))]
        owner = rows.owner[entries]
        weight = rows.weight[entries]
        literal = rows.literal[entries]
        is_first = np.diff(owner, prepend=-1) != 0
        in_main = is_first | (weight + np.roll(weight, 1) > room[owner])
        sizes = np.bincount(owner[in_main], minlength=rows.count)
        first = np.flatnonzero(is_first)[np.cumsum(is_first) - 1]
        pairs = np.column_stack((literal[first[~in_main]], literal[~in_main]))

        # By main clique. The pairs follow them in `members`.
        self.inequality: Ints = np.flatnonzero(sizes > 1)
        i = self.inequality
        is_all = sizes[i] == rows.length[i]
        is_exact = (rows.heaviest[i] <= rows.slack[i]) & (rows.margin[i] < 2 * TOLERANCE)
        self.is_packing = is_all & is_exact  # the inequality says no more than the clique
        opposite = np.where(
            rows.sign > 0, rows.problem.row_lower[rows.row], -rows.problem.row_upper[rows.row]
        )
        self.is_partition = is_all & (rows.limit[i] - opposite[i] + 2 * rows.margin[i] < rows.slack[i])

        members = as_ints(np.concatenate((literal[in_main & (sizes[owner] > 1)], pairs.ravel())))
        starts = as_ints(np.cumsum(np.concatenate(([0], sizes[i], np.full(len(pairs), 2)))))
        self.members = SparseMatrix(2 * rows.problem.n, starts, members, np.ones(len(members)))
