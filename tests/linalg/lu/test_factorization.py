"""The LU alone, against dense arithmetic."""

import numpy as np
import pytest

from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.lu.factorization import LU
from qpsolve.linalg.vector import WorkVector


def with_slacks(A):
    return np.hstack([A, -np.eye(len(A))])


def factorized(columns, chosen, threshold=10.0):
    lu = LU(SparseMatrix.from_dense(columns), 50)
    lu.pivots.largest_multiplier, lu.largest_update_multiplier = threshold, 1e5
    basic = np.zeros(columns.shape[1], np.int32)
    basic[: len(chosen)] = chosen
    repaired = lu.factorize(basic, len(chosen))
    return lu, basic[: len(columns)], repaired


def solved(solve, b):
    v = WorkVector.from_array(b)
    solve(v)
    assert v.count == np.count_nonzero(v.toarray())
    return v.toarray()


def assert_solves(lu, B, rng):
    for b in rng.standard_normal(len(B)), np.eye(len(B))[rng.integers(len(B))]:
        for solve, matrix in (lu.ftran, B), (lu.btran, B.T):
            x = solved(solve, b)
            assert abs(matrix @ x - b).max() <= 1e-9 * (1 + abs(x).max())


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize(("m", "density"), [(5, 0.6), (40, 0.08), (30, 1.0), (300, 0.008)])
def test_solves_hold_through_replayed_pivots(m, density, seed):
    rng = np.random.default_rng(seed)
    columns = with_slacks(rng.standard_normal((m, 2 * m)) * (rng.random((m, 2 * m)) < density))
    lu, basic, _ = factorized(columns, rng.choice(2 * m, m, replace=False))
    assert_solves(lu, columns[:, basic], rng)
    for entering in rng.choice(3 * m, 30):
        alpha = solved(lu.ftran_entering, columns[:, entering])
        row = int(abs(alpha).argmax())
        if entering in basic or abs(alpha[row]) < 1e-3:
            continue
        if seed % 2:
            lu.btran_leaving(row, WorkVector(m))
        basic[row] = entering
        if not lu.update(row, alpha[row]):
            assert density < 0.1  # only sparse random bases are ill-conditioned enough
            lu.factorize(basic, m)
    assert_solves(lu, columns[:, basic], rng)


def test_sparse_solves_hold_through_hundreds_of_updates_and_cost_little():
    """The columns are arcs of a network, so every basis is well conditioned and hypersparse."""
    m, rng = 400, np.random.default_rng(0)
    arcs = np.zeros((m, 3 * m))
    tails = rng.integers(m, size=3 * m)
    arcs[tails, np.arange(3 * m)] = 1.0
    arcs[tails // 8 * 8 + (tails + rng.integers(1, 8, 3 * m)) % 8, np.arange(3 * m)] = -1.0
    columns = with_slacks(arcs)
    lu = LU(SparseMatrix.from_dense(columns), 300)
    basic = np.arange(3 * m, 4 * m, dtype=np.int32)
    for _ in range(2):
        lu.factorize(basic, m)
        while lu.updates < 300:
            entering = rng.integers(3 * m)
            alpha = solved(lu.ftran_entering, columns[:, entering])
            rows = np.flatnonzero(alpha)
            assert np.array_equal(columns[:, basic[rows]] @ alpha[rows], columns[:, entering])
            row = rng.choice(rows)
            basic[row] = entering
            assert lu.update(row, alpha[row])
        before = lu.work
        solved(lu.ftran, columns[:, 0])
        assert lu.work - before < lu.updates
        assert_solves(lu, columns[:, basic], rng)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("count", [0, 8, 20, 35])
def test_dependent_missing_and_surplus_columns_are_repaired(count, seed):
    rng = np.random.default_rng(seed)
    A = (rng.integers(-2, 3, (20, 12)) * (rng.random((20, 12)) < 0.3)) @ rng.integers(-1, 2, (12, 40))
    columns = with_slacks(A)
    lu, basic, repaired = factorized(columns, np.arange(count))
    assert repaired == (basic >= 40).sum() == 20 - (np.linalg.matrix_rank(A[:, :count]) if count else 0)
    assert_solves(lu, columns[:, basic], rng)


@pytest.mark.parametrize("threshold", [1.0, 3.0, 100.0])
def test_multipliers_stay_within_the_threshold(threshold):
    rng = np.random.default_rng(0)
    A = 10 ** rng.uniform(-1, 1, (80, 80)) * (rng.random((80, 80)) < 0.06)
    largest = factorized(with_slacks(A), np.arange(80), threshold)[0].statistics()["largest_multiplier"]
    assert min(threshold / 3, 5) < largest <= threshold


def test_growth_in_a_band_matrix_tightens_the_threshold():
    A = sum(value * np.eye(200, k=k) for k, value in ((-1, 1.0), (0, 0.2), (1, -1.0), (2, 0.05)))
    columns = with_slacks(A)
    lu, basic, repaired = factorized(columns, np.arange(200), 100.0)
    assert not repaired and lu.statistics()["largest_upper"] <= 1e5
    assert_solves(lu, columns[:, basic], np.random.default_rng(0))


def test_an_update_with_the_wrong_pivot_is_refused():
    columns = with_slacks(np.array([[2.0], [1.0]]))
    lu, _, _ = factorized(columns, [1, 2])
    assert not lu.update(0, 1.001 * solved(lu.ftran_entering, columns[:, 0])[0])
