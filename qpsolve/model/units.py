"""The natural size of each variable and row, which follows any rescaling of them or of the objective.

The matrix, the costs and the Hessian's diagonal give the sizes relative to each other. That leaves one
factor open in each connected part of the problem, which comes from its bounds or from a point. Integers
and fixed variables have no say, so a big M does not set the size of what it switches.
"""

from weakref import WeakKeyDictionary

import numpy as np

from qpsolve.linalg.arrays import Floats, Mask
from qpsolve.linalg.balance import Balance
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.whole import bounds_without, fixed_values

LARGEST_EXPONENT = 300.0  # of a size, so that a product of three cannot overflow


class Units:
    """Arrays run over the variables and then the rows. A hint is a size that the data suggests for an item."""

    def __init__(self, problem: Problem) -> None:
        n, size = problem.n, problem.n + problem.m
        movable = problem.lower < problem.upper
        movable[problem.integers] = False
        self.slopes, self.curvatures = objective_sizes(problem) * movable
        matrix = with_objective(sparse(problem.A), self.slopes, self.curvatures, movable)
        balance = Balance(matrix)
        self.exponents, self.part = np.asarray(balance.exponent)[:size], np.asarray(balance.part)[:size]
        self.parts = balance.parts
        self.is_sized = np.concatenate((movable, np.diff(balance.rows.indptr)[: problem.m] > 0))

        row_lower, row_upper = bounds_without(problem, fixed_values(problem))
        lower, upper = np.concatenate((problem.lower, row_lower)), np.concatenate((problem.upper, row_upper))
        self.is_forced = (lower > 0) | (upper < 0)  # its nearer bound keeps it away from zero
        hints = np.zeros((3, size))
        hints[:2] = np.abs(lower), np.abs(upper)
        np.divide(self.slopes, self.curvatures, out=hints[2, :n], where=self.curvatures > 0)
        is_hint = (hints > 0) & (hints < np.inf) & self.is_sized
        self.least_hint = np.where(is_hint, hints, np.inf).min(axis=0)
        self.greatest_hint = np.where(is_hint, hints, 0.0).max(axis=0)
        self.has_hint = is_hint.any(axis=0)

    def at(self, x: Floats) -> Floats:
        """Such that the largest variable of each part has its size at x, or the part's least hint."""
        least = -self.largest_levels(-self.levels(self.least_hint), self.has_hint)
        return self.sizes(np.maximum(np.where(least < np.inf, least, 0.0), self.levels_of_point(x)))

    def along(self, direction: Floats) -> Floats:
        return self.sizes(self.levels_of_point(direction))

    def farthest(self) -> Floats:
        """By each part's greatest hint."""
        return self.sizes(self.largest_levels(self.levels(self.greatest_hint), self.has_hint))

    def typical(self) -> Floats:
        """By the median of the hints that must be met, or else by a low one: bounds are often huge for none."""
        hinted, levels = self.levels(self.least_hint), np.zeros(self.parts)
        for chosen, share in (self.has_hint, 0.25), (self.has_hint & self.is_forced, 0.5):
            order = np.flatnonzero(chosen)[np.lexsort((hinted[chosen], self.part[chosen]))]
            parts, first, count = np.unique(self.part[order], return_index=True, return_counts=True)
            levels[parts] = hinted[order[first + (share * (count - 1)).astype(int)]]
        return self.sizes(levels)

    def objective_terms(self, sizes: Floats) -> Floats:
        """What each variable that has a cost adds to the objective at its size."""
        x = sizes[: len(self.slopes)]
        terms = (self.slopes + self.curvatures * x) * x
        return terms[terms > 0]

    def levels(self, values: Floats) -> Floats:
        """For each item, the exponent of its part's factor that would give it this size."""
        with np.errstate(divide="ignore"):
            return np.log2(np.abs(values)) - self.exponents[: len(values)]

    def levels_of_point(self, x: Floats) -> Floats:
        return self.largest_levels(self.levels(x), self.is_sized[: len(x)] & np.isfinite(x))

    def largest_levels(self, levels: Floats, chosen: Mask) -> Floats:
        largest = np.full(self.parts, -np.inf)
        np.maximum.at(largest, self.part[: len(levels)][chosen], levels[chosen])
        return largest

    def sizes(self, levels: Floats) -> Floats:
        exponents = np.clip(self.exponents + levels[self.part], -LARGEST_EXPONENT, LARGEST_EXPONENT)
        return np.where(self.is_sized, np.exp2(exponents), 1.0)


KNOWN: WeakKeyDictionary[Problem, Units] = WeakKeyDictionary()


def units_of(problem: Problem) -> Units:
    if problem not in KNOWN:
        KNOWN[problem] = Units(problem)
    return KNOWN[problem]


def objective_sizes(problem: Problem) -> Floats:
    """Two rows: the sizes of the gradient at zero, and of the Hessian's diagonal."""
    sizes = np.zeros((2, problem.n))
    sizes[0] = problem.gradient_terms(sizes[0])
    if problem.factor is not None:
        sizes[1] = np.einsum("ij,ij->j", problem.factor, problem.factor)
    elif problem.hessian is not None:
        sizes[1] = np.abs(problem.hessian.diagonal())
    return sizes


def with_objective(A: SparseMatrix, slopes: Floats, curvatures: Floats, movable: Mask) -> SparseMatrix:
    """The movable columns, with two more rows."""
    owners, every = A.entry_columns(), np.arange(A.columns, dtype=np.int32)
    return SparseMatrix.from_entries(
        (A.rows + 2, A.columns),
        np.concatenate((A.indices, np.repeat(np.int32([A.rows, A.rows + 1]), A.columns))),
        np.concatenate((owners, every, every)),
        np.concatenate((A.data * movable[owners], slopes, np.sqrt(curvatures))),
    )
