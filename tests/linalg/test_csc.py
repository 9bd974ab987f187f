import pickle

import numpy as np
import pytest

from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.heap import Heap


def test_it_behaves_like_an_array():
    rng = np.random.default_rng(0)
    array = rng.standard_normal((4, 6)) * (rng.random((4, 6)) < 0.5)
    A, x, y = SparseMatrix.from_dense(array), rng.standard_normal(6), rng.standard_normal(4)
    assert A @ x == pytest.approx(array @ x)
    assert y @ A == pytest.approx(y @ array)
    assert (abs(A).T.toarray() == abs(array).T).all()
    assert (pickle.loads(pickle.dumps(A)).toarray() == array).all()


def test_repeats_are_added_and_zeros_dropped():
    A, repeats = SparseMatrix.counting_repeats((2, 2), [1, 0, 1, 0, 0], [0, 1, 0, 1, 0], [1, 2, 3, -2, 0])
    assert (A.toarray().tolist(), A.nnz, repeats) == ([[0, 0], [4, 0]], 1, 2)


def test_the_heap_sorts():
    keys, heap = np.random.default_rng(0).random(50), Heap(50)
    for item, key in enumerate(keys):
        heap.push(key, item)
    assert [heap.pop() for _ in keys] == list(np.argsort(keys))
