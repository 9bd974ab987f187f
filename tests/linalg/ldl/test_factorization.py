import numpy as np
import pytest
import scipy.sparse

from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.ldl.factorization import LDL
from qpsolve.linalg.ldl.ordering import quick_ordering


def factors_of(matrix, threads=1):
    off = scipy.sparse.coo_array(matrix - scipy.sparse.diags_array(matrix.diagonal()))
    graph = SparseMatrix.from_entries(off.shape, off.row, off.col, off.data)
    factors = LDL(quick_ordering(graph))
    factors.threads = threads
    assert sorted(factors.nodes.tree.order) == list(range(matrix.shape[0]))
    factors.factorize(graph.data, matrix.diagonal())
    return factors


@pytest.mark.parametrize(("n", "density"), [(1, 1), (7, 0.3), (60, 0.03), (60, 1), (500, 0.005), (600, 0.02)])
def test_quasi_definite_systems(n, density):
    for seed in range(5):
        rng = np.random.default_rng(seed)
        A, root = (
            scipy.sparse.random(rows, n, density, random_state=rng) for rows in (n // 2 + 1, n // 4 + 1)
        )
        K = scipy.sparse.bmat(
            [[root.T @ root + scipy.sparse.eye(n), A.T], [A, -scipy.sparse.eye(n // 2 + 1)]]
        )
        factors, b = factors_of(K.tocsr()), rng.standard_normal(K.shape[0])
        assert not factors.regularized_pivots and K @ factors.solve(b) == pytest.approx(b, abs=1e-9)


def test_the_ordering_avoids_fill():
    arrow = scipy.sparse.eye(500, format="lil") * 500
    arrow[0, 1:] = arrow[1:, 0] = 1
    assert factors_of(arrow.tocsr()).nodes.tree.flops <= 2 * 500
    line = scipy.sparse.diags_array([-1.0, 2, -1], offsets=[-1, 0, 1], shape=(60, 60))
    assert (
        factors_of(scipy.sparse.kronsum(line, line).tocsr()).nodes.tree.flops < 60**4 / 4
    )  # the band takes 60⁴


def cube(side):
    line = scipy.sparse.diags_array([-1.0, 2.5, -1], offsets=[-1, 0, 1], shape=(side, side))
    return scipy.sparse.kronsum(scipy.sparse.kronsum(line, line), line)


@pytest.mark.parametrize(
    "matrix",
    [
        cube(18),
        scipy.sparse.block_diag([cube(9)] * 25),
        scipy.sparse.csr_array(np.ones((700, 700)) + np.eye(700)),
    ],
    ids=["a tree", "a forest", "a chain"],
)
def test_threads_give_the_same_factors_to_the_last_bit(matrix):
    b = np.random.default_rng(0).standard_normal(matrix.shape[0])
    alone = factors_of(matrix.tocsr())
    assert alone.factorization_work > 3e6  # so that three threads are started
    assert matrix @ alone.solve(b) == pytest.approx(b, abs=1e-10)
    for threads in 2, 3:
        assert np.array_equal(factors_of(matrix.tocsr(), threads).solve(b), alone.solve(b))


def test_a_pivot_of_the_wrong_sign_is_counted():
    assert factors_of(scipy.sparse.csr_array([[1.0, 2], [2, 1]])).regularized_pivots == 1
