"""For QP nodes: d x² = d x for a binary x, so any diagonal that the Hessian can spare becomes linear.

No integer point changes its value, and every fractional one gets a higher.

Billionnet and Elloumi (2007), Using a mixed integer quadratic programming solver for the unconstrained
quadratic 0-1 problem.
"""

import numpy as np

from qpsolve.mip import parameters
from qpsolve.mip.domain.implications import binary_mask
from qpsolve.mip.quadratic.epigraph import sum_rounded_down
from qpsolve.mip.quadratic.squares import blocks_of, scaled_block, spare_diagonal
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

TAKEN = 0.99  # of what it can spare; the rest keeps a definite Hessian fit for the dual method


def with_linear_binaries(problem: Problem) -> Problem:
    """The same object if there is nothing to move."""
    assert problem.hessian is not None
    H, is_binary = sparse(problem.hessian), binary_mask(problem)
    diagonal = H.diagonal()
    spared = np.maximum(diagonal, 0.0) * is_binary
    if not spared.any():
        return problem
    for block in blocks_of(H):
        is_fit = len(block) ** 2 <= 2 * parameters.LARGEST_FACTOR and (diagonal[block] > 0).all()
        if is_fit and is_binary[block].any():
            array, scales = scaled_block(H, block)
            spared[block] = spare_diagonal(array, is_binary[block]) * scales**2
        else:
            spared[block] = 0.0
    if not spared.any():
        return problem
    left = diagonal - TAKEN * spared
    data = np.where(H.indices == H.entry_columns(), left[H.indices], H.data)
    moved = diagonal - left  # exactly
    return problem.replaced(hessian=H.with_data(data), c=sum_rounded_down(problem.c, moved / 2))
