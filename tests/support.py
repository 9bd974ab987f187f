"""Problems, oracles and runners that several test files use."""

import io
import re
import sys
from pathlib import Path

import highspy
import numpy as np
import pytest
import scipy.sparse
from click.testing import CliRunner

import qpsolve
from benchmarks.solvers import highs_model
from qpsolve.cli.group import qpsolve as command
from qpsolve.model.matrices import dense

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "samples"
SHARED = ROOT.parent / "shared" / "data"
DIET = SAMPLES / "diet.mps"
QPSOLVE = [sys.executable, "-m", "qpsolve"]
# The textbook simplex method cycles on it. The minimum is -0.05.
BEALE = qpsolve.Problem(
    [-0.75, 150, -0.02, 6],
    [[0.25, -60, -0.04, 9], [0.5, -90, -0.02, 3], [0, 0, 1, 0]],
    lower=0,
    row_upper=[0, 0, 1],
)

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the shared data is absent")


def cli(*arguments, stdin=None):
    return CliRunner().invoke(command, list(map(str, arguments)), input=stdin, catch_exceptions=False)


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def read_text(text, **dialect):
    return qpsolve.read(write("problem.mps", text), **dialect)


def printed(problem, options=(), start=None, **keywords):
    """The result, the printout and the monitoring output."""
    summary, monitor = io.StringIO(), io.StringIO()
    result = qpsolve.solve(problem, options, start, printout=summary, monitoring=monitor, **keywords)
    return result, summary.getvalue(), monitor.getvalue()


def random_lp(seed, largest=12):
    """Small whole numbers, so that degeneracy, dependent and empty rows, and ties are all common."""
    rng = np.random.default_rng(seed)
    n, m = rng.integers(1, largest), rng.integers(0, largest)
    A = rng.integers(-3, 4, (m, n)) * (rng.random((m, n)) < rng.choice([0.2, 0.5, 1.0]))
    if m > 2 and rng.random() < 0.5:
        A[0] = A[1] - 2 * A[2]
    if m > 4 and rng.random() < 0.3:
        A[3] = -2 * A[4]
    x = rng.integers(-2, 3, n)
    centre = np.r_[x, A @ x + (rng.integers(-2, 3, m) if rng.random() < 0.25 else 0)]
    widths = [0, 0, 1, 3, np.inf, np.inf] if rng.random() < 0.7 else [0, 1, 3]
    lower, upper = centre - rng.choice(widths, n + m), centre + rng.choice(widths, n + m)
    return qpsolve.Problem(
        rng.integers(-3, 4, n),
        A,
        lower=lower[:n],
        upper=upper[:n],
        row_lower=lower[n:],
        row_upper=upper[n:],
        maximize=seed % 3 == 0,
        constant=seed % 5,
    )


def planted_lp(seed, n=60, m=40, density=0.15, spread=0.0):
    """An LP built backwards from a solution, with rows and columns scaled by up to 10^±spread."""
    rng = np.random.default_rng(seed)
    A = scipy.sparse.random(m, n, density, random_state=rng, data_rvs=rng.standard_normal).toarray()
    x, side = rng.uniform(-2, 2, n), rng.choice([-1, 0, 0, 1, 2], n + m)  # 2 is an equality
    side[:n][side[:n] == 2] = 1
    multipliers = np.where(side == 2, rng.standard_normal(n + m), side * rng.uniform(0, 2, n + m))
    scales = 10 ** rng.uniform(-spread, spread, n + m)
    values, c = np.r_[x, A @ x], multipliers[:n] + multipliers[n:] @ A
    lower = (values - np.where(side > 0, 0, rng.choice([1, 5, np.inf], n + m))) * scales
    upper = (values + np.where((side < 0) | (side == 2), 0, rng.choice([1, 5, np.inf], n + m))) * scales
    problem = qpsolve.Problem(
        c / scales[:n],
        scipy.sparse.csr_matrix(A * scales[n:, None] / scales[:n]),
        lower=lower[:n],
        upper=upper[:n],
        row_lower=lower[n:],
        row_upper=upper[n:],
    )
    return problem, c @ x


def highs_answer(problem):
    """Status and objective. A second solve without the objective tells infeasible from unbounded."""

    def run(model):
        highs = highs_model(model)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.run()
        return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, highs.getObjectiveValue()

    optimal, objective = run(problem)
    if optimal:
        return "optimal", objective
    return "unbounded" if run(problem.replaced(c=0 * problem.c))[0] else "infeasible", None


def assert_optimal(result, tolerance=1e-8):
    """The optimality conditions, written out again so that the product's own check is not trusted."""
    problem, n = result.problem, result.problem.n
    A, multipliers = dense(problem.A), result.multipliers * (-1 if problem.maximize else 1)
    values = np.r_[result.x, A @ result.x]
    room = tolerance * (1 + np.r_[abs(result.x), abs(A) @ abs(result.x)])
    assert (abs(result.values - values) <= room).all()
    assert (values >= problem.all_lower - room).all() and (values <= problem.all_upper + room).all()
    gradient = problem.gradient(result.x)
    size = 1 + problem.gradient_terms(result.x) + abs(result.row_multipliers) @ abs(A)
    assert (abs(gradient - result.multipliers[:n] - result.multipliers[n:] @ A) <= tolerance * size).all()
    noise = tolerance * size.max()
    assert (values <= problem.all_lower + room)[multipliers > noise].all()
    assert (values >= problem.all_upper - room)[multipliers < -noise].all()


def assert_proof(result):
    """The Farkas multipliers of an infeasible result, or the ray of an unbounded one."""
    problem, A = result.problem, dense(result.problem.A)
    if result.status == "infeasible":
        proof = result.farkas
        assert proof[: problem.n] + proof[problem.n :] @ A == pytest.approx(0, abs=1e-8)
        used = proof != 0
        assert proof[used] @ np.where(proof > 0, problem.all_lower, problem.all_upper)[used] > 1e-9
    else:
        change = np.r_[result.ray, A @ result.ray]
        assert np.isinf(problem.all_upper[change > 1e-8]).all()
        assert np.isinf(problem.all_lower[change < -1e-8]).all()
        far, farther = (problem.objective(result.x + step * result.ray) for step in (1e4, 1e5))
        assert farther > far if problem.maximize else farther < far


def assert_agrees_with_highs(problem, options=(), **keywords):
    status, objective = highs_answer(problem)
    result = qpsolve.solve(problem, options, **keywords)
    assert result.status == status
    if status == "optimal":
        assert result.objective == pytest.approx(objective, rel=1e-7, abs=1e-7)
        assert_optimal(result)
    else:
        assert_proof(result)
    return result


def planted_qp(seed, n=12, m=8, rank=None, condition=1e3, degenerate=False, dependent=False):
    """The constraints, a factor F of the Hessian, a solution, and the gradient that makes it optimal."""
    rng = np.random.default_rng(seed)
    rank = n if rank is None else rank
    right = np.linalg.qr(rng.standard_normal((n, n)))[0][:rank]
    F = np.geomspace(1, condition**-0.5, rank)[:, None] * right
    A, x = rng.standard_normal((m, n)), rng.uniform(-2, 2, n)
    if dependent and m > 3:
        A[0], A[3] = A[1] - A[2], 2 * A[1]
    side = rng.choice([-1, 0, 0, 0, 1, 2], n + m)  # 2 is an equality
    multipliers = np.where(side == 2, rng.standard_normal(n + m), side * rng.uniform(0.1, 2, n + m))
    multipliers *= rng.random(n + m) < (0.5 if degenerate else 1)
    values = np.r_[x, A @ x]
    lower = values - np.where(side > 0, 0, rng.choice([1, 5, np.inf], n + m))
    upper = values + np.where((side < 0) | (side == 2), 0, rng.choice([1, 5, np.inf], n + m))
    bounds = {"A": A, "lower": lower[:n], "upper": upper[:n], "row_lower": lower[n:], "row_upper": upper[n:]}
    return bounds, F, x, multipliers[:n] + multipliers[n:] @ A


def convex_qp(seed, **shape):
    """A convex QP built backwards, and its optimal objective."""
    bounds, F, x, gradient = planted_qp(seed, **shape)
    problem = qpsolve.Problem(gradient - F.T @ (F @ x), hessian=F.T @ F, **bounds)
    return problem, problem.objective(x)


def same_but_for_noise(ours, theirs):
    """Two printouts line for line, where a lone point and anything below 1e-13 are all zero."""

    def cleaned(text):
        lines = (
            re.sub(r" +-?\d\.\d+E-(1[4-9]|[2-9]\d)| +\.$| +0\.0E\+00$", " ~", line.rstrip())
            for line in text.splitlines()
        )
        return list(lines)

    assert cleaned(ours) == cleaned(theirs)
