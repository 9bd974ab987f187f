"""Each function beside SciPy's own, field by field, on problems whose answers are unique."""

import inspect

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

from qpsolve.adapters import SolverWarning
from qpsolve.adapters import scipy as ours
from tests.adapters.models import market_split

# These describe the method's path, so only their presence is compared.
OWN = {"message", "nit", "crossover_nit", "mip_node_count"}


def assert_same(found, expected, own=OWN, tolerance=1e-7):
    """SciPy's `linprog` leaves out the mip_ fields where x is 0."""
    assert set(expected) <= set(found) <= {*expected, "mip_node_count", "mip_dual_bound", "mip_gap"}
    for field in set(expected) - own:
        if isinstance(expected[field], dict):
            assert_same(found[field], expected[field], own, tolerance)
        elif expected[field] is None:
            assert found[field] is None, field
        else:
            assert np.shape(found[field]) == np.shape(expected[field]), field
            assert found[field] == pytest.approx(expected[field], abs=tolerance), field


def compare(name, *arguments, own=OWN, **keywords):
    found = getattr(ours, name)(*arguments, **keywords)
    assert_same(found, getattr(scipy.optimize, name)(*arguments, **keywords), own)
    return found


@pytest.mark.parametrize("name", ours.__all__)
def test_the_arguments_and_their_defaults(name):
    def arguments(module):
        parameters = inspect.signature(getattr(module, name)).parameters.values()
        return [
            (p.name, p.kind, p.default) for p in parameters if p.name != "atol"
        ]  # which SciPy is dropping

    assert arguments(ours) == arguments(scipy.optimize)


def test_linprog():
    statuses = set()
    for seed in range(60):
        random = np.random.default_rng(seed)
        form = scipy.sparse.csr_array if seed % 2 else np.array
        ends = [(0, None), (None, 2), (-1, 3), (None, None), (-2, 0.5)]
        bounds = [(0, None), (-1, 1), [ends[k] for k in random.integers(0, 5, 6)]][seed % 3]
        rows = {"A_ub": form(random.normal(size=(5, 6))), "b_ub": random.normal(size=5) + 0.5}
        if seed % 4:
            rows |= {"A_eq": form(random.normal(size=(2, 6))), "b_eq": random.normal(size=2)}
        statuses.add(compare("linprog", random.normal(size=6), bounds=bounds, **rows).status)
    assert statuses == {0, 2, 3}


@pytest.mark.parametrize("method", ["highs", "highs-ds", "highs-ipm"])
def test_linprog_by_each_method(method):
    compare("linprog", [-1, 4], [[-3, 1], [1, 2]], [6, 4], bounds=[(None, None), (-3, None)], method=method)


def test_linprog_without_rows_and_with_integers():
    compare("linprog", [1, -2], bounds=(-1, 5))
    compare("linprog", [-1, -3], [[2, 3], [-1, 1]], [12, 1.5], integrality=1)


@pytest.mark.parametrize("seed", range(30))
def test_milp(seed):
    random = np.random.default_rng(seed)
    A, codes = random.normal(size=(4, 7)), random.integers(0, 4, 7)
    rows = [scipy.optimize.LinearConstraint(A[:2], -3, 4), (scipy.sparse.csr_array(A[2:]), -np.inf, [2, 3])]
    bounds = scipy.optimize.Bounds(np.where(codes >= 2, 2, -1), 5)
    keywords = {"integrality": codes, "bounds": bounds, "constraints": rows, "options": {"mip_rel_gap": 0}}
    c = random.normal(size=7)
    assert_same(ours.milp(c, **keywords), scipy.optimize.milp(c, **keywords), tolerance=1e-5)


def test_milp_without_integers_and_without_a_point():
    compare("milp", [-1, -2], constraints=([[1, 1]], 0, 1.5))
    assert compare("milp", [1], integrality=1, constraints=([[2]], 1, 1)).status == 2


def test_limits():
    A, b = market_split()
    found = ours.milp(
        -A.sum(0), integrality=1, bounds=(0, 1), constraints=(A, 0, b), options={"node_limit": 1}
    )
    assert (found.status, found.success) == (1, False)
    assert (A @ found.x <= b).all() and found.mip_dual_bound < found.fun
    stopped = ours.linprog(A[0], A_eq=A, b_eq=b, bounds=(0, 1), options={"maxiter": 1, "presolve": False})
    assert (stopped.status, stopped.x) == (1, None)


@pytest.mark.parametrize("seed", range(10))
def test_nnls(seed):
    random = np.random.default_rng(seed)
    A, b = random.normal(size=(12, 7)), random.normal(size=12)
    assert np.hstack(ours.nnls(A, b)) == pytest.approx(np.hstack(scipy.optimize.nnls(A, b)), abs=1e-10)


@pytest.mark.parametrize("bounds", [(-np.inf, np.inf), (0, np.inf), (-0.1, np.linspace(0.05, 1, 7))])
@pytest.mark.parametrize("seed", range(5))
def test_lsq_linear(seed, bounds):
    random = np.random.default_rng(seed)
    A, b = random.normal(size=(12, 7)), random.normal(size=12)
    found, expected = ours.lsq_linear(A, b, bounds), scipy.optimize.lsq_linear(A, b, bounds, method="bvls")
    assert_same(found, expected, OWN | {"unbounded_sol"})
    assert found.unbounded_sol[0] == pytest.approx(expected.unbounded_sol[0])
    assert ours.lsq_linear(scipy.sparse.csr_array(A), b, bounds).x == pytest.approx(expected.x, abs=1e-9)


def test_the_log(capsys):
    ours.linprog([1], options={"disp": True})
    assert "Status      optimal" in capsys.readouterr().out


def test_what_does_not_apply_is_named():
    with pytest.warns(SolverWarning, match="lsmr_tol"):
        ours.lsq_linear([[1]], [1], lsmr_tol=1e-3)
    with pytest.raises(NotImplementedError, match="callback"):
        ours.linprog([1], callback=print)


@pytest.mark.parametrize(
    ("keywords", "named"),
    [
        ({"A_ub": [[1, 2, 3]], "b_ub": [1]}, "A_ub"),
        ({"A_eq": [[1, 2]], "b_eq": [1, 2]}, "b_eq"),
        ({"bounds": [(0, 1)] * 3}, "bounds"),
        ({"integrality": [1, 4]}, "integrality"),
        ({"method": "newton"}, "newton"),
        ({"options": {"speed": 11}}, "(?i)speed"),
    ],
)
def test_bad_arguments(keywords, named):
    with pytest.raises(ValueError, match=named):
        ours.linprog([1, 1], **keywords)


def test_none_is_no_bound():
    assert ours.lsq_linear(np.eye(2), [-1, 5], (0, None)).x == pytest.approx([0, 5])
    assert ours.milp([-1, 1], bounds=scipy.optimize.Bounds([None, 2], [3, None])).x.tolist() == [3, 2]


def test_errors_have_the_names_of_the_arguments():
    with pytest.raises(ValueError, match="b must be a vector of length 3"):
        ours.nnls(np.eye(3), [1, 2])
    with pytest.raises(ValueError, match="constraints must be"):
        ours.milp([1], constraints=scipy.optimize.NonlinearConstraint(sum, 0, 1))


def test_integrality_holds_with_any_method():
    assert ours.linprog([-1], [[2]], [3], integrality=1, method="highs-ds").x.tolist() == [1]
