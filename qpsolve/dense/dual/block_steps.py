"""Block changes of the dual method's working set, on level-3 BLAS, before it goes one row at a time.

A block step adds many violated rows at once, solves for the multipliers, and drops every row whose
multiplier has the wrong sign until none has. What is left is a valid state of the dual method, and is
kept if its objective is higher than the last one's.
"""

import numpy as np

from qpsolve.dense.dual.least_distance import LeastDistance
from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.linalg.dense.blocked import product
from qpsolve.linalg.dense.kernels import Kernels
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, active_bounds, optimal_signs

MIN_BLOCK_ROWS = 4  # a smaller block is cheaper one row at a time
MIN_BLOCK_SHARE = 0.04  # the same, as a share of n
MAX_BLOCK_SHARE = 0.6  # of the remaining degrees of freedom, so that the block stays well conditioned
MAX_DROP_ROUNDS = 12  # each costs a factorization
SMALLEST_PIVOT = 1e-5  # of the Cholesky factor; below it the rows are too nearly dependent


def block_step(method: LeastDistance, kernels: Kernels) -> bool:
    """Return whether a step was taken."""
    M = np.asarray(method.M)
    n = M.shape[1]
    lower, upper = np.asarray(method.lower), np.asarray(method.upper)
    states = np.array(method.state)
    values = M @ method.u
    violation = np.where(states == BASIC, np.maximum(lower - values, values - upper) - method.tolerance, 0.0)
    count = min(int(np.count_nonzero(violation > 0)), int(MAX_BLOCK_SHARE * (n - method.factor.size)))
    if count < max(MIN_BLOCK_SHARE * n, MIN_BLOCK_ROWS):
        return False
    added = np.argpartition(-violation, count - 1)[:count]
    states[added] = np.where(lower == upper, FIXED, np.where(values < lower, AT_LOWER, AT_UPPER))[added]
    members = as_ints(np.flatnonzero(states != BASIC))
    rows = M[members]
    targets = active_bounds(states, lower, upper)[members] - rows @ method.centre
    found = valid_subset(product(rows, rows.T), targets, states[members], kernels)
    if found is None:
        return False
    kept, R, multipliers = found
    if multipliers @ targets[kept] / 2 <= method.objective:
        return False
    method.adopt(members[kept], states[members[kept]], multipliers, R)
    return True


def valid_subset(
    gram: Floats, targets: Floats, states: Ints, kernels: Kernels
) -> tuple[Ints, Floats, Floats] | None:
    """The rows that are left, the Cholesky factor of their Gram matrix, and their multipliers."""
    kept = np.arange(len(targets), dtype=np.int32)
    signs = optimal_signs(states)
    for _ in range(MAX_DROP_ROUNDS):
        try:
            R = kernels.cholesky(gram)
        except np.linalg.LinAlgError:
            return None
        multipliers = kernels.solve_normal(R, targets[kept])
        right_sign = np.flatnonzero(multipliers * signs[kept] >= 0)
        if len(right_sign) == len(kept):
            return (kept, R, multipliers) if np.diagonal(R).min() > SMALLEST_PIVOT else None
        if not len(right_sign):
            return None
        kept = kept[right_sign]
        gram = gram.take(right_sign, 0).take(right_sign, 1)
    return None
