"""Which backend is faster on a QP, by the work that each is predicted to need.

The unit is about a nanosecond. The constants are fitted to benchmarks/crossover.py and to the Maros-Meszaros
problems, and are good to a factor of two or three.
"""

import numpy as np

from qpsolve.linalg.clock import Stopped
from qpsolve.linalg.dense.selection import FLOPS_FOR_BLAS, SMALLEST_FOR_BLAS
from qpsolve.model.matrices import entries, sparse
from qpsolve.model.problem import Problem

SCIPY_IMPORT = 1e8  # counted even where it is imported already, so that the choice is always the same

DENSE_SETUP = 1e6
# For each unit of n²(n + m)
DUAL_ON_LOOPS = 0.25
DUAL_ON_BLAS = 0.12
PRIMAL = 0.8

SPARSE_SETUP = 3.5e6
PER_ITEM = 4000.0  # a variable or a row, over all the barrier's iterations
PER_ENTRY = 600.0
PER_FLOP = 1.3  # of one factorization

MOST_FILL = 12  # by which fill-in multiplies the sparse work, but for rare cases


def dense_is_faster(problem: Problem) -> bool:
    """The KKT matrix is analysed only where its fill-in may decide."""
    if problem.hessian is None:
        return False
    may_be_definite = bool(problem.hessian.diagonal().all())
    size = problem.n + problem.m
    stored = int(np.count_nonzero(entries(problem.A)) + np.count_nonzero(entries(problem.hessian)))
    dense = dense_work(problem.n, size, may_be_definite)
    without_fill = sparse_work(size, stored, flops=stored**2 / (3 * size))
    if dense <= without_fill:
        return True
    if not may_be_definite or dense > MOST_FILL * without_fill:
        return False
    from qpsolve.linalg.ldl.ordering import quick_ordering
    from qpsolve.sparse.barrier.kkt import off_diagonal_part

    try:
        graph = off_diagonal_part(sparse(problem.hessian), sparse(problem.A))
        flops = quick_ordering(graph, problem.n).flops
    except Stopped:
        return False
    return bool(dense <= sparse_work(size, stored, flops))


def dense_work(n: int, size: int, may_be_definite: bool) -> float:
    needs_blas = n >= SMALLEST_FOR_BLAS
    dual = DUAL_ON_BLAS if needs_blas else DUAL_ON_LOOPS
    return DENSE_SETUP + (dual if may_be_definite else PRIMAL) * n * n * size + SCIPY_IMPORT * needs_blas


def sparse_work(size: int, stored: int, flops: float) -> float:
    work = SPARSE_SETUP + PER_ITEM * size + PER_ENTRY * stored + PER_FLOP * flops
    return work + (SCIPY_IMPORT if flops > FLOPS_FOR_BLAS else 0.0)
