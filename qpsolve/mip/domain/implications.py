"""What a value of a binary implies for the bounds of other variables.

A literal is named by the bound that makes it true: 2j says that binary j is 1, and 2j + 1 that it is 0. Its
negation differs in the last bit.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.problem import Problem

TOLERANCE = 1e-6  # on integrality


@dataclass(frozen=True)
class Implications:
    """Wherever literal[k] is true, bound[k] is at least as tight as value[k]."""

    literal: Ints = field(default_factory=lambda: ints(0))
    bound: Ints = field(default_factory=lambda: ints(0))
    value: Floats = field(default_factory=lambda: floats(0))

    def __len__(self) -> int:
        return len(self.literal)

    def __getitem__(self, chosen: Mask | Ints) -> Implications:
        return Implications(self.literal[chosen], self.bound[chosen], self.value[chosen])

    def __add__(self, other: Implications) -> Implications:
        return Implications(
            np.concatenate((self.literal, other.literal)),
            np.concatenate((self.bound, other.bound)),
            np.concatenate((self.value, other.value)),
        )

    def renumbered(self, number: Ints) -> Implications:
        """Variable j becomes number[j], or is forgotten if that is negative."""
        literal = as_ints(2 * number[self.literal >> 1] + (self.literal & 1))
        bound = as_ints(2 * number[self.bound >> 1] + (self.bound & 1))
        return Implications(literal, bound, self.value)[(literal >= 0) & (bound >= 0)]

    def tidied(self, problem: Problem) -> Implications:
        """Rounded for integers, without repeats, and without those that the problem's bounds make idle."""
        if not len(self):
            return self
        j, sign = self.bound >> 1, np.where(self.bound & 1, 1.0, -1.0)
        limit = sign * self.value
        limit = np.where(integer_mask(problem)[j], np.floor(limit + TOLERANCE), limit)
        is_tighter = limit < np.where(self.bound & 1, problem.upper[j], -problem.lower[j])
        useful = np.flatnonzero(is_tighter & binary_mask(problem)[self.literal >> 1])
        key = self.literal[useful].astype(np.int64) * 2 * problem.n + self.bound[useful]
        order = np.lexsort((limit[useful], key))
        tightest = useful[order[np.diff(key[order], prepend=-1) != 0]]
        return Implications(self.literal, self.bound, sign * limit + 0.0)[tightest]

    def are_between_binaries(self, problem: Problem) -> Mask:
        return binary_mask(problem)[self.bound >> 1]

    def as_cliques(self, problem: Problem) -> SparseMatrix:
        """Of tidy implications: a column for each pair of literals that cannot both be true."""
        pairs = self[self.are_between_binaries(problem)]
        members = as_ints(np.column_stack((pairs.literal, pairs.bound ^ 1)).ravel())
        starts = as_ints(2 * np.arange(len(pairs) + 1))
        return SparseMatrix(2 * problem.n, starts, members, np.ones(len(members)))


def integer_mask(problem: Problem) -> Mask:
    mask = np.zeros(problem.n, bool)
    mask[problem.integers] = True
    return mask


def binary_mask(problem: Problem) -> Mask:
    return integer_mask(problem) & (problem.lower == 0.0) & (problem.upper == 1.0)
