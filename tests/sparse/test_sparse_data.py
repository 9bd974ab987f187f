"""Least squares whose data stays sparse, against constructions and SciPy."""

import io
import itertools
import pickle

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import lsq_linear

import qpsolve
from qpsolve import InputError, Problem, Solver, solve
from qpsolve.formats.results import write_json
from qpsolve.model import factor_storage
from qpsolve.sparse.least_squares import gradient_projection


@pytest.fixture
def kept_sparse(monkeypatch):
    """However small it is."""
    for name, value in ("LARGEST_DENSE", 0), ("LARGEST_NARROW", 0), ("HIGHEST_DENSITY", 1):
        monkeypatch.setattr(factor_storage, name, value)


def random_data(rng, rows, n, each=5):
    places = np.repeat(np.arange(rows), each), rng.integers(0, n, rows * each)
    return sp.csr_array((rng.normal(size=rows * each), places), shape=(rows, n))


def constructed(seed, rows=90, n=30, m=0):
    """Keywords, with the x and multipliers that the costs make optimal."""
    rng = np.random.default_rng(seed)
    D, b, A = random_data(rng, rows, n), rng.normal(size=rows), rng.normal(size=(m, n))
    x = np.clip(rng.normal(size=n), -1, 1)
    z, y = -np.trunc(x) * rng.uniform(1, 2, n), rng.uniform(1, 2, m)
    c = z + y @ A - D.T @ (D @ x - b)
    keywords = {"c": c, "A": A, "row_lower": A @ x, "data": D, "observations": b, "lower": -1, "upper": 1}
    return keywords, x, np.concatenate((z, y))


def bounded_fit(D, b, lower=0, upper=np.inf):
    return lsq_linear(D.toarray(), b, (lower, upper), method="bvls", tol=1e-13)


def test_200_000_by_50_000():
    keywords, x, multipliers = constructed(0, 200_000, 50_000)
    problem = Problem(**keywords)
    result = solve(problem)
    assert (result.status, result.method) == ("optimal", "gradient projection")
    assert np.abs(result.x - x).max() < 1e-9
    assert np.abs(result.multipliers - multipliers).max() < 1e-9
    misfit = keywords["data"] @ x - keywords["observations"]
    assert np.allclose(problem.misfit(x), misfit)
    assert np.allclose(problem.gradient(x), multipliers)
    assert result.objective == pytest.approx(keywords["c"] @ x + misfit @ misfit / 2, rel=1e-12)
    for way in {"backend": "dense"}, {"routine": "e04ncf"}:
        with pytest.raises(InputError, match="the dense backend needs"):
            solve(problem, **way)


def test_small_narrow_or_full_data_is_dense():
    for shape, is_sparse in ((2000, 2000), False), ((2001, 2000), True), ((100_000, 50), False):
        assert Problem(data=sp.eye(*shape), observations=1).has_sparse_factor == is_sparse
    assert not Problem(data=sp.kron(sp.eye(5), np.ones((401, 400))), observations=1).has_sparse_factor


@pytest.mark.usefixtures("kept_sparse")
class TestSmall:
    @pytest.mark.parametrize("m", [0, 4])
    @pytest.mark.parametrize(
        "way",
        [
            {},
            {"options": ["Method Barrier"]},
            {"options": ["Method Primal"]},
            {"options": ["Method Dual"]},
            {"options": ["Presolve No"]},
            {"options": ["Problem Type LS2"]},
            {"backend": "dense"},
            {"routine": "e04ncf"},
            {"routine": "e04nkf"},
        ],
    )
    def test_every_way(self, m, way):
        keywords, x, multipliers = constructed(1, m=m)
        problem, printout = Problem(**keywords), io.StringIO()
        way = way | {"options": [*way.get("options", []), "Print Level 30"]}
        result = solve(problem, printout=printout, monitoring=io.StringIO(), ranging=True, **way)
        write_json(result, io.StringIO())
        assert problem.has_sparse_factor and result.status == "optimal" and "Exit" in printout.getvalue()
        assert result.x == pytest.approx(x, abs=1e-7)
        assert result.multipliers == pytest.approx(multipliers, abs=1e-6)
        assert solve(problem, start=result, **way).x == pytest.approx(x, abs=1e-7)
        assert solve(problem, start=result, routine="e04nkf").x == pytest.approx(x, abs=1e-6)
        assert solve(problem, start=np.ones(30), **way).x == pytest.approx(x, abs=1e-7)

    @pytest.mark.parametrize("products", [0, 20, gradient_projection.MOST_PRODUCTS])
    @pytest.mark.parametrize("seed", range(12))
    def test_any_rank_and_units_however_soon_projection_gives_up(self, monkeypatch, products, seed):
        monkeypatch.setattr(gradient_projection, "MOST_PRODUCTS", products)
        rng = np.random.default_rng(seed)
        rows = (15, 40, 100)[seed % 3]
        D, b, units = random_data(rng, rows, 40, 3), rng.normal(size=rows), 10 ** rng.uniform(-4, 4, 40)
        upper = 0.5 if seed % 2 else np.inf
        result = solve(Problem(data=D * units, observations=b, lower=0, upper=upper / units))
        assert result.status == "optimal"
        assert result.objective == pytest.approx(bounded_fit(D, b, 0, upper).cost, rel=1e-8, abs=1e-12)

    def test_a_hessian_factor_in_another_order(self):
        keywords, x, _ = constructed(2)
        D, b, kx = keywords["data"], keywords["observations"], np.random.default_rng(0).permutation(30)
        problem = Problem(keywords["c"] - D.T @ b, hessian_factor=D[:, kx], kx=kx, lower=-1, upper=1)
        assert solve(pickle.loads(pickle.dumps(problem))).x == pytest.approx(x)
        assert solve(problem.changed(c=keywords["c"], data=D[:, kx], observations=b)).x == pytest.approx(x)

    def test_infeasible_with_its_proof(self):
        keywords = constructed(3)[0] | {"A": np.ones((1, 30)), "row_lower": 31}
        result = solve(Problem(**keywords), explain=True)
        assert result.status == "infeasible" and len(result.explanation.conflict) == 31
        assert result.farkas == pytest.approx([-1] * 30 + [1])

    def test_unbounded_with_its_ray_and_a_variable_without_data(self):
        problem = Problem([-1, 0, 1], data=sp.csr_array([[1, -1, 0]]), observations=[1], lower=[0, 0, -2])
        result = solve(problem)
        assert result.status == "unbounded" and result.ray == pytest.approx([1, 1, 0])
        assert solve(problem.changed(upper=9)).x == pytest.approx([9, 8, -2])

    def test_a_maximum_is_nonconvex(self):
        problem = Problem(data=sp.eye(2), observations=[0.2, 0.9], lower=0, upper=1, maximize=True)
        assert solve(problem).status == solve(problem, backend="dense").status == "nonconvex"

    def test_limits(self):
        problem = Problem(**constructed(4)[0])
        result = solve(problem, ["Iteration Limit 1"])
        assert (result.status, result.iterations, result.is_feasible) == ("iteration_limit", 1, True)
        answers = itertools.chain([False] * 5, itertools.repeat(True))
        assert solve(problem, interrupted=lambda: next(answers)).status == "interrupted"

    @pytest.mark.parametrize("routine", [None, "h02cef"])
    def test_integers_against_enumeration(self, routine):
        rng = np.random.default_rng(5)
        D, b = random_data(rng, 20, 6), 3 * rng.normal(size=20)
        wholes = itertools.product(range(-1, 2), repeat=3)
        best = min(bounded_fit(D[:, 3:], b - D[:, :3] @ np.array(whole), -1, 1).cost for whole in wholes)
        problem = Problem(data=D, observations=b, lower=-1, upper=1, integers=range(3))
        assert solve(problem, routine=routine).objective == pytest.approx(best)

    @pytest.mark.parametrize("backend", ["auto", "dense"])
    def test_a_solver(self, backend):
        rng = np.random.default_rng(6)
        D, b = random_data(rng, 60, 20), rng.normal(size=60)
        solver = Solver(Problem(data=D, observations=b, lower=0), backend=backend)

        def check(*fit):
            assert solver.solve().objective == pytest.approx(bounded_fit(*fit).cost)

        check(D, b)
        solver.update(observations=-b)
        check(D, -b)
        solver.update(data=(D := random_data(rng, 60, 20)), observations=b)
        check(D, b)
        solver.delete_columns([0, 1])
        check(D[:, 2:], b)
        solver.add_rows(np.eye(18), upper=0.1)
        check(D[:, 2:], b, 0, 0.1)
        solver.add_columns(1, None, lower=0)
        check(D[:, 2:], b, 0, 0.1)
        solver.delete_rows(range(18))
        check(D[:, 2:], b)
        solver.delete_columns(range(19))
        assert solver.solve().objective == pytest.approx(b @ b / 2)

    def test_lazy_rows(self):
        keywords, x, _ = constructed(7, m=3)
        A, lower = keywords.pop("A"), keywords.pop("row_lower")
        result = solve(
            Problem(**keywords), lazy=lambda x: (A, lower, None) if min(A @ x - lower) < -1e-7 else None
        )
        assert result.x == pytest.approx(x, abs=1e-7)

    @pytest.mark.parametrize("name", ["fit.mps", "fit.lp"])
    def test_it_is_written_as_a_hessian_unless_that_is_too_large(self, tmp_path, monkeypatch, name):
        keywords, x, _ = constructed(8, m=2)
        qpsolve.write(Problem(**keywords), tmp_path / name)
        assert solve(qpsolve.read(tmp_path / name)).x == pytest.approx(x, abs=1e-7)
        monkeypatch.setattr(factor_storage, "LARGEST_PRODUCT", 100)
        with pytest.raises(InputError, match="must be multiplied out"):
            qpsolve.write(Problem(**keywords), tmp_path / name)
