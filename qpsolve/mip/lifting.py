"""The way from the variables of one solve back to those of the incumbent, through scaling and presolves."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.linalg.compensated import compensated_product
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.presolve.reduction import Reduction
from qpsolve.model.lazy import Rows

LARGEST_EXACT = 2.0**52  # below which sums of whole numbers are not rounded


class Lifting(NamedTuple):
    lift: Callable[[Floats], Floats]
    variables: Ints  # of the incumbent, that each one here stands for
    scales: Floats  # and its unit

    @staticmethod
    def of_scaling(centre: Floats, scales: Floats) -> Lifting:
        return Lifting(lambda x: centre + x * scales, as_ints(np.arange(len(scales))), scales)

    def through(self, reduction: Reduction) -> Lifting:
        """From the problem that it leaves."""
        kept = reduction.kept_variables()
        return Lifting(lambda x: self.lift(reduction.lifted(x)), self.variables[kept], self.scales[kept])

    def inequalities(self, rows: Rows) -> tuple[SparseMatrix, Floats]:
        """The incumbent's rows as Ax ≤ upper here. Presolves on the way may only have fixed variables."""
        origin = self.lift(np.zeros(len(self.variables)))
        has_upper, has_lower = np.isfinite(rows.upper), np.isfinite(rows.lower)
        below = rows.chosen(has_lower).A
        A = rows.chosen(has_upper).A.above(below.with_data(-below.data))
        A = A.padded(0, len(origin) - A.columns)
        upper = moved_limits(A, np.concatenate((rows.upper[has_upper], -rows.lower[has_lower])), origin)
        is_kept = np.zeros(len(origin), bool)
        is_kept[self.variables] = True
        A = A.submatrix(np.ones(A.rows, bool), is_kept)
        return A.scaled(np.ones(A.rows), self.scales), upper


def moved_limits(A: SparseMatrix, upper: Floats, origin: Floats) -> Floats:
    """upper - A @ origin, and more wherever that or the user's decimal fractions may have been rounded."""
    high, low = compensated_product(A, origin)
    terms = abs(A) @ np.abs(origin)
    limit = upper - high - low
    is_whole = (high == np.rint(high)) & (low == 0) & (upper == np.rint(upper))
    is_exact = (terms == 0) | (is_whole & (terms + np.abs(upper) < LARGEST_EXACT))
    return np.where(is_exact, limit, limit + 2 * EPS * (terms + np.abs(upper)))
