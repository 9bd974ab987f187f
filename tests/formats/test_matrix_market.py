import pytest
import scipy.io
import scipy.sparse

from qpsolve import InputError, read
from qpsolve.model.matrices import dense
from tests.support import write

H = [[4.0, 1, 0], [1, 3, 2], [0, 2, 5]]
LP = "ROWS\n N c\nCOLUMNS\n a c 1\n b c 1\n d c 1\nENDATA\n"
TRIANGLE = "%%MatrixMarket matrix coordinate real symmetric\n% note\n3 3 2\n1 1 4\n2 1 1.5\n"


@pytest.mark.parametrize("symmetry", ["symmetric", "general"])
@pytest.mark.parametrize("matrix", [H, scipy.sparse.coo_array(H)], ids=["array", "coordinate"])
def test_what_scipy_writes(matrix, symmetry):
    scipy.io.mmwrite("h.mtx", matrix, symmetry=symmetry)
    assert dense(read(write("p", LP), hessian="h.mtx").hessian).tolist() == H


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("%%Matrix", "Matrix", "h:1: this is not a Matrix Market file"),
        ("real", "complex", "h:1: a Hessian must be a real matrix"),
        ("3 3 2", "2 2 2", "h:3: the Hessian must be 3 by 3"),
        ("3 3 2", "3 3 3", "h:5: there should be 3 entries"),
        ("2 1 1.5", "4 1 1.5", "h:5: '4' must be a whole number from 1 to 3"),
        ("1.5", "1,5", "h:5: '1,5' is not a number"),
        ("1 1 4", "1 2 1.5", "h:5: an entry is given twice"),
        ("symmetric", "general", "h:3: the matrix is not symmetric"),
    ],
)
def test_mistakes(old, new, message):
    with pytest.raises(InputError, match=message):
        read(write("p", LP), hessian=write("h", TRIANGLE.replace(old, new)))
