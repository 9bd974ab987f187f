import json

import numpy as np
import pytest

import qpsolve
from tests.support import DIET, SAMPLES, cli, random_lp, write


def generic_lp(seed, n=7, m=5):
    """Bounded and feasible, with no ties."""
    rng = np.random.default_rng(seed)
    A, x = rng.standard_normal((m, n)) * (rng.random((m, n)) < 0.7), rng.uniform(-1, 1, n)
    A[range(m), range(m)] += 1
    width = rng.uniform(0.2, 2, (2, m)) * (rng.random(m) < 0.8)
    return qpsolve.Problem(
        rng.standard_normal(n),
        A,
        lower=x - rng.uniform(1, 3, n),
        upper=x + rng.uniform(1, 3, n),
        row_lower=A @ x - width[0],
        row_upper=A @ x + width[1] * np.where((width[1] > 0) & (rng.random(m) < 0.3), np.inf, 1),
        maximize=seed % 2,
    )


def trials(now, low, high):
    """Values just inside and just outside each end, and whether they are inside."""
    for end, outwards in (low, -1), (high, 1):
        step = 1e-4 * (1 + abs(end))
        if np.isinf(end):
            yield now + outwards * 1e3, True
        elif high - low > 2 * step:
            yield from ((end - outwards * step, True), (end + outwards * step, False))


@pytest.mark.parametrize("backend", ["dense", "sparse"])
@pytest.mark.parametrize("seed", range(16))
def test_the_basis_holds_just_inside_each_range_and_not_just_outside(seed, backend):
    def keeps_the_basis(**changes):
        other = qpsolve.solve(problem.replaced(**changes), backend=backend)
        return other.success and other.states == result.states

    problem = generic_lp(seed)
    result = qpsolve.solve(problem, backend=backend, ranging=True)
    for j, limits in enumerate(result.ranging.costs):
        for cost, inside in trials(problem.c[j], *limits):
            assert keeps_the_basis(c=np.where(np.arange(problem.n) == j, cost, problem.c)) == inside, j
    for k, (state, limits) in enumerate(zip(result.states, result.ranging.bounds, strict=True)):
        moved = {"LL": ["all_lower"], "UL": ["all_upper"], "EQ": ["all_lower", "all_upper"]}.get(state, [])
        assert np.isnan(limits).all() == (not moved)
        for bound, inside in trials(result.values[k], *limits) if moved else ():
            changes = {
                name: np.where(np.arange(len(result.values)) == k, bound, getattr(problem, name))
                for name in moved
            }
            assert keeps_the_basis(**changes) == inside, k


@pytest.mark.parametrize("options", [{"Method": "Primal"}, {"Method": "Dual"}, {"Method": "Barrier"}])
def test_a_degenerate_point_stays_optimal_within_its_cost_ranges(options):
    for seed in range(120):
        problem = random_lp(seed)
        result = qpsolve.solve(problem, options, ranging=True)
        for j, limits in enumerate(result.ranging.costs if result.success else ()):
            other = problem.replaced(
                c=np.where(np.arange(problem.n) == j, np.clip(limits[seed % 2], -99, 99), problem.c)
            )
            assert qpsolve.solve(other).objective == pytest.approx(other.objective(result.x), abs=1e-7), seed


def test_the_json_and_the_printout():
    document = json.loads(cli(DIET, "--ranging", "--json", "-").stdout)
    for item in document["variables"] + document["constraints"]:
        assert ("bound_range" in item) == (item["state"] in ("LL", "UL", "EQ"))
    assert document["variables"][0]["cost_range"] == [None, pytest.approx(3 + 3.1875)]
    text = cli(DIET, "--ranging").stdout
    assert (
        text.startswith(cli(DIET).stdout)
        and cli("compare", SAMPLES / "diet.r", write("r", text)).exit_code == 0
    )


@pytest.mark.parametrize("file", ["e04nkf.qps", "h02cef.qps", "bakery.mps"])
def test_elsewhere_it_says_that_it_does_not_apply(file):
    assert "does not apply" in cli(SAMPLES / file, "--ranging").stdout
    assert "does not apply" in cli(SAMPLES / file, "--ranging", "--json", "-").stderr
