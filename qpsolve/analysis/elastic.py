"""The elastic LP, whose optimum is the minimum sum of violations.

Every finite bound gets an elastic variable e ≥ 0 with a cost of 1, so that lower - e ≤ value or
value ≤ upper + e is all that is asked. See Chinneck (2008), "Feasibility and Infeasibility in Optimization".
"""

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

ROUNDING = 1e-11  # of the bound, below which a violation is none


class Elastic:
    """Each bound gets a copy of its column of [A -I], pointing outwards. Crossed bounds are swapped,
    which changes the sum only by a constant.
    """

    def __init__(self, original: Problem) -> None:
        self.original = original
        has_lower, has_upper = np.isfinite(original.all_lower), np.isfinite(original.all_upper)
        columns = sparse(original.A).with_slacks()
        all_rows = np.ones(original.m, bool)
        below, above = columns.submatrix(all_rows, has_lower), columns.submatrix(all_rows, has_upper)
        # For each elastic variable: the variable or row whose bound it relaxes, and -1 if that is a lower one
        self.owner = np.concatenate((np.flatnonzero(has_lower), np.flatnonzero(has_upper)))
        self.direction = np.repeat([-1.0, 1.0], [below.columns, above.columns])
        A = sparse(original.A).T.above(below.with_data(-below.data).T).above(above.T).T
        lower, upper = np.sort([original.all_lower, original.all_upper], axis=0)
        places = np.full(len(self.owner), original.n)  # they go between the variables and the rows
        self.problem = Problem(np.repeat([0.0, 1.0], [original.n, len(self.owner)]), A).replaced(
            all_lower=np.insert(lower, places, 0.0), all_upper=np.insert(upper, places, np.inf)
        )
        self.is_original = np.insert(np.ones(original.n + original.m, bool), places, False)

    def violations(self, values: Floats) -> tuple[Floats, Floats]:
        """By how much the lower and the upper bounds must give way, from a solution of `problem`."""
        moved = self.direction * np.maximum(values[~self.is_original], 0.0)
        point = values[self.is_original] + np.bincount(self.owner, moved, self.original.n + self.original.m)
        below, above = self.original.all_lower - point, point - self.original.all_upper
        noise = ROUNDING * np.maximum(np.abs(point), 1.0)
        return np.where(below > noise, below, 0.0), np.where(above > noise, above, 0.0)
