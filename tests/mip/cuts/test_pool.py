"""The pool's numbers and ageing, and the choice among candidates."""

import numpy as np

from qpsolve.linalg.arrays import as_ints, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip import parameters
from qpsolve.mip.cuts.pool import CutPool
from qpsolve.mip.cuts.selection import Candidates


def add(pool, rows, upper):
    return pool.add(SparseMatrix.from_dense(np.array(rows, float)).T, np.array(upper, float)).tolist()


def violated(pool, x, held=()):
    found = Candidates(3, 10, 3)
    pool.separate(np.array(x, float), as_ints(held), found)
    rows, upper = found.choose(10, 100)
    return rows.toarray().tolist(), upper.tolist()


def test_a_known_cut_keeps_its_number_and_whole_cuts_are_recognized():
    pool = CutPool(np.array([True, True, False]))
    assert add(pool, [[1, 1, 0], [1, 0.25, 0], [1, 1, 0]], [1, 1, 1]) == [0, 1, 0]
    assert add(pool, [[1, 0, 1], [1, 0.25, 0], [1, 0.3, 0]], [1, 1, 1]) == [2, 1, 3]
    assert pool.unit.tolist() == [1, 4, 0, 0]


def test_idle_cuts_are_forgotten_unless_the_lp_holds_them():
    pool = CutPool(np.ones(3, bool))
    add(pool, np.eye(3), [1, 1, 1])
    for _ in range(parameters.CUT_POOL_AGE + 1):
        assert violated(pool, [0, 0, 2], held=[1]) == ([[0, 0, 1]], [1])
    assert pool.number.tolist() == [1, 2]
    assert add(pool, np.eye(3), [1, 1, 1]) == [3, 1, 2]


def test_the_deepest_cut_comes_first_and_shuts_out_its_parallels():
    pool = CutPool(np.ones(3, bool))
    add(pool, [[1, 1, 0], [0, 0, 1], [1, 1.01, 0]], [1.5, 0.9, 1])
    assert violated(pool, [1, 1, 1], ints(0)) == ([[1, 1.01, 0], [0, 0, 1]], [1, 0.9])
