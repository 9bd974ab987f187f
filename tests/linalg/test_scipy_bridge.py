"""A problem's sparse matrices in SciPy's hands."""

import copy
import pickle
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse as sp

from qpsolve import Problem
from qpsolve.linalg.csc import SparseMatrix

DENSE = np.array([[1.0, 0, 2], [3, 4, 0]])


@pytest.fixture
def A():
    """With the rows of its first column out of order."""
    return Problem(A=sp.coo_array(([3, 1, 4, 2], ([1, 0, 1, 0], [0, 0, 1, 2])))).A


@pytest.mark.parametrize("other", [lambda A: A, sp.csr_array, sp.csc_array, sp.csc_matrix, sp.coo_matrix])
@pytest.mark.parametrize("format", [None, "csr", "csc"])
def test_it_is_stacked(A, other, format):
    B = other(A)
    assert (sp.vstack([A, B], format).toarray() == np.vstack([DENSE, DENSE])).all()
    assert (sp.hstack([B, A], format).toarray() == np.hstack([DENSE, DENSE])).all()
    expected = np.kron(np.eye(2), DENSE)
    assert (sp.bmat([[A, None], [None, B]], format).toarray() == expected).all()
    assert (sp.block_diag([A, B], format).toarray() == expected).all()


@pytest.mark.parametrize("name", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
def test_every_format_takes_it(A, name):
    for converted in getattr(sp, f"{name}_array")(A), getattr(A, f"to{name}")(), A.asformat(name):
        assert converted.format == name
        assert (converted.toarray() == DENSE).all()


def test_it_is_an_operand_of_scipys_arrays(A):
    B = sp.csr_array(DENSE)
    assert ((B.T @ A).toarray() == DENSE.T @ DENSE).all()
    assert ((B + A).toarray() == 2 * DENSE).all()


def test_a_conversion_shares_nothing(A):
    before = A.indices.tolist(), A.data.tolist()
    converted = sp.csc_array(A)
    converted.sum_duplicates()
    converted.data[:] = 0
    assert (A.indices.tolist(), A.data.tolist()) == before


def test_a_copy_is_still_ours(A):
    for other in copy.copy(A), copy.deepcopy(A), pickle.loads(pickle.dumps(A)), Problem(A=A).A:
        assert type(other) is SparseMatrix and sp.issparse(other)
        assert (other @ np.ones(3)).tolist() == [3, 7]


def test_scipy_may_be_imported_after_the_problem_is_made():
    script = (
        "import sys, qpsolve; from qpsolve.linalg.csc import SparseMatrix; "
        "H = qpsolve.Problem([1], hessian=lambda x: x).hessian; qpsolve.Problem(A=H); "
        "print('scipy' in sys.modules); import scipy.sparse; print(scipy.sparse.issparse(H))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["False", "True"]
