"""Every long phase looks for a stop. A stop is asked for at the n-th look, so nothing here is timed."""

import gc
import re
import signal
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse

import qpsolve
from qpsolve import Problem, solve
from qpsolve.linalg.clock import Clock, Stopped
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.dense import blocked
from qpsolve.linalg.ldl.factorization import LDL
from qpsolve.linalg.ldl.ordering import quick_ordering
from qpsolve.linalg.lu.factorization import LU
from qpsolve.model.matrices import sparse
from qpsolve.presolve.driver import Presolver
from tests.support import QPSOLVE, ROOT, convex_qp, planted_lp

# A market split problem (Cornuéjols and Dawande, 1999), which no search of this kind finishes.
SHARES = np.random.default_rng(0).integers(0, 100, (7, 60))
HALVES = SHARES.sum(axis=1) // 2
MARKET_SPLIT = Problem(
    np.ones(60), SHARES, lower=0, upper=1, row_lower=HALVES, row_upper=HALVES, integers=range(60)
)


def at_look(number):
    looks = iter(range(1, 10**9))
    return lambda: next(looks) >= number


def random_square(n, per_column):
    rng = np.random.default_rng(0)
    rows, columns = rng.integers(0, n, (2, per_column * n))
    return scipy.sparse.coo_array((rng.uniform(1, 2, len(rows)), (rows, columns)), (n, n))


@pytest.mark.parametrize("routine", [None, "h02cef"])
def test_an_endless_search_obeys_every_limit(routine):
    assert solve(MARKET_SPLIT, routine=routine, interrupted=at_look(60)).status == "interrupted"
    assert solve(MARKET_SPLIT, {"Time Limit": 0.2}, routine=routine).status == "time_limit"
    assert solve(MARKET_SPLIT, {"Node Limit": 20}, routine=routine).status == "node_limit"


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_ctrl_c_stops_an_endless_search():
    qpsolve.write(MARKET_SPLIT, "parity.mps")
    with subprocess.Popen([*QPSOLVE, "parity.mps"], stdout=subprocess.PIPE, text=True) as process:
        try:
            next(line for line in process.stdout if "cuts are kept" in line)
            process.send_signal(signal.SIGINT)
            assert "Interrupted" in process.communicate(timeout=60)[0] and process.returncode == 130
        finally:
            process.kill()


def test_an_exception_from_a_look_inside_compiled_code_reaches_the_caller():
    def impatient():
        raise KeyboardInterrupt

    A = sparse(Problem(None, random_square(3000, 6)).A)
    with pytest.raises(KeyboardInterrupt), Clock(impatient):
        LU(A.with_slacks(), 1).factorize(np.arange(6000, dtype=np.int32), 3000)


def test_a_very_long_path_is_freed():
    """700001 x - 699967 y = 1 takes hundreds of thousands of bound changes, one below the other."""
    x = pow(700001, -1, 699967)
    problem = Problem([1, 1], [[700001, -699967]], lower=0, row_lower=1, row_upper=1, integers=[0, 1])
    for routine in None, "h02cef":
        result = solve(problem, {"Node Limit": 300_000}, routine=routine)
        assert result.status == "node_limit" or result.x.tolist() == [x, (700001 * x - 1) // 699967]
        del result
        gc.collect()


def test_a_stopped_lu_is_completed_by_slacks():
    A = sparse(Problem(None, random_square(4000, 8)).A)
    with Clock(at_look(1)):
        lu = LU(A.with_slacks(), 1)
        assert lu.factorize(np.arange(8000, dtype=np.int32), 4000) > 1000


def test_the_ordering_and_the_ldl_stop():
    half = random_square(30_000, 4)
    both = scipy.sparse.coo_array(scipy.sparse.triu(half, 1) + scipy.sparse.triu(half, 1).T)
    with pytest.raises(Stopped), Clock(at_look(1)):
        LDL(quick_ordering(SparseMatrix.from_entries(both.shape, both.row, both.col, both.data)))
    full = sparse(np.ones((1500, 1500)) - np.eye(1500))
    factors = LDL(quick_ordering(full))
    for factors.threads in 1, 2:
        with pytest.raises(Stopped), Clock(at_look(1)):
            factors.factorize(full.data, np.full(1500, 2000.0))


def test_a_stop_during_the_test_of_convexity_is_no_verdict():
    root = random_square(30_000, 3)
    result = solve(Problem(np.ones(30_000), hessian=root.T @ root), interrupted=at_look(1))
    assert result.status == "interrupted"


def test_a_quadratic_sweep_of_presolve_stops():
    """Each of these rows tightens the one variable, which touches all the others."""
    m = 20_000
    with Clock(at_look(1)):
        presolver = Presolver(Problem([1], np.ones((m, 1)), row_lower=np.arange(m)))
        assert presolver.run(bool).m > m / 2


@pytest.mark.parametrize(
    ("problem", "options", "keywords"),
    [
        (planted_lp(1)[0], {"Method": "Barrier"}, {"backend": "sparse"}),
        (convex_qp(1, n=160, m=60)[0], {}, {"backend": "dense"}),
        (convex_qp(1, n=160, m=20, rank=90)[0], {}, {"routine": "e04ncf"}),
        (convex_qp(2, n=40, m=30, dependent=True)[0], {}, {"backend": "sparse"}),
        (
            Problem(data=np.random.default_rng(0).random((200, 160)), observations=1, upper=1),
            {},
            {"routine": "e04ncf"},
        ),
        (planted_lp(3, 20, 12)[0].replaced(integers=np.arange(0, 20, 4, dtype=np.int32)), {}, {}),
    ],
)
def test_a_stop_at_any_look_gives_a_result(monkeypatch, problem, options, keywords):
    monkeypatch.setattr(blocked, "PIECE", 2e6)
    monkeypatch.setattr("qpsolve.linalg.clock.MANY_ENTRIES", 0)
    whole, stopped = solve(problem, options, **keywords), 0
    for look in *range(1, 30), *range(30, 400, 23):
        result = solve(problem, options, interrupted=at_look(look), **keywords)
        stopped += result.status == "interrupted"
        if result.status != "interrupted":
            assert (result.status, result.objective) == (
                whole.status,
                pytest.approx(whole.objective, nan_ok=True),
            ), look
    assert stopped > 3


def test_no_counter_is_a_c_long():
    """It has 32 bits on Windows."""
    for path in (ROOT / "qpsolve").rglob("*.p*"):
        if path.suffix in (".py", ".pxd"):
            pattern = r"cython\.u?long\b" if path.suffix == ".py" else r"(?<!long )\blong\b(?! long)"
            assert not re.search(pattern, path.read_text(encoding="utf-8")), path
