"""With tiny pieces, against LAPACK in one call."""

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse
from scipy.sparse.csgraph import structural_rank

from qpsolve import Problem, solve
from qpsolve.linalg.dense import blocked
from qpsolve.linalg.dense.pivoted import negative_direction
from qpsolve.linalg.matching import matched_columns
from qpsolve.model.matrices import sparse

SHAPES = [(70, 50), (50, 70), (45, 45)]


@pytest.fixture(autouse=True)
def tiny_pieces(monkeypatch):
    monkeypatch.setattr(blocked, "PIECE", 3e4)
    monkeypatch.setattr(blocked, "WIDEST_PANEL", 16)


def random(*shape):
    return np.random.default_rng(0).standard_normal(shape)


def test_products_cholesky_and_triangles():
    F = random(70, 50)
    H = blocked.product(F.T, F)
    R = blocked.cholesky(H)
    assert H == pytest.approx(F.T @ F) and R == pytest.approx(np.linalg.cholesky(H).T)
    assert blocked.inverse_upper(R) == pytest.approx(np.linalg.inv(R))
    assert R.T @ blocked.solve_transposed(R, F.T) == pytest.approx(F.T)
    with pytest.raises(np.linalg.LinAlgError):
        blocked.cholesky(H - 30 * np.eye(50))


@pytest.mark.parametrize("shape", SHAPES)
def test_qr(shape):
    A = random(*shape)
    Q, R = blocked.thin_qr(A)
    assert Q @ R == pytest.approx(A) and Q.T @ Q == pytest.approx(np.eye(min(shape)))


@pytest.mark.parametrize("rank", [7, 45])
@pytest.mark.parametrize("shape", SHAPES)
def test_pivoted_qr(shape, rank):
    A, b = random(shape[0], rank) @ random(shape[1], rank)[::-1].T, np.sin(np.arange(shape[0]))
    R, rotated_b, order = blocked.PivotedQR(A, b).factors()
    expected = np.abs(np.diagonal(scipy.linalg.qr(A, mode="r", pivoting=True)[0]))
    assert np.abs(np.diagonal(R)) == pytest.approx(expected, abs=1e-10)
    assert R.T @ R == pytest.approx((A.T @ A)[order][:, order], abs=1e-8)
    assert R.T @ rotated_b == pytest.approx((b @ A)[order], abs=1e-8)


def test_negative_curvature_without_eigenvalues():
    F = random(10, 30)
    assert negative_direction(F.T @ F, 1e-8) is None
    H = np.eye(30)[::-1].copy()  # its diagonal shows nothing
    v = negative_direction(H, 1e-8)
    assert v @ H @ v <= -1e-8
    assert solve(Problem(np.zeros(30), hessian=H, lower=-1, upper=1)).objective == pytest.approx(-15)


@pytest.mark.parametrize("seed", range(20))
def test_a_matching_is_as_large_as_the_structural_rank(seed):
    A = scipy.sparse.random(60 + seed, 70, 0.03, random_state=seed, format="csr")
    columns = matched_columns(sparse(A.toarray()))
    rows = np.flatnonzero(columns >= 0)
    assert (
        len(set(columns[rows])) == len(rows) == structural_rank(A) and A.toarray()[rows, columns[rows]].all()
    )
