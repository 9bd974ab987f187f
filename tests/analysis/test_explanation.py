import json

import numpy as np
import pytest
import scipy.optimize

import qpsolve
from benchmarks.conflicts import is_irreducible_conflict
from qpsolve.model.matrices import dense
from tests.support import DIET, ROOT, SAMPLES, assert_proof, cli, printed, random_lp

BAKERY = SAMPLES / "bakery.mps"


def minimum_violation(problem):
    normals = np.r_[np.eye(problem.n), dense(problem.A)]
    limits = np.r_[-problem.all_lower, problem.all_upper]
    rows = np.r_[-normals, normals][np.isfinite(limits)]
    bounds = [(None, None)] * problem.n + [(0, None)] * len(rows)
    cost = np.r_[np.zeros(problem.n), np.ones(len(rows))]
    return scipy.optimize.linprog(
        cost, np.c_[rows, -np.eye(len(rows))], limits[np.isfinite(limits)], bounds=bounds
    ).fun


@pytest.mark.parametrize("way", [{"backend": "dense"}, {"backend": "sparse"}, {"routine": "e04nkf"}])
def test_subsystems_are_irreducible_and_relaxations_minimal(way):
    explained = 0
    for seed in range(400):
        problem = random_lp(seed, 16)
        result = qpsolve.solve(problem, explain=True, **way)
        if result.status == "infeasible":
            explanation, explained = result.explanation, explained + 1
            assert_proof(result)
            assert explanation.irreducible and is_irreducible_conflict(problem, explanation.conflict), seed
            assert sum(side.amount for side in explanation.relaxation) == pytest.approx(
                minimum_violation(problem)
            ), seed
    assert explained > 30


def test_the_planted_mistake_is_found_and_the_readme_shows_it():
    plain, explained = cli(BAKERY).stdout, cli(BAKERY, "--explain").stdout
    assert explained.startswith(plain) and explained[len(plain) :].strip() in (ROOT / "README.md").read_text(
        "utf-8"
    )
    document = json.loads(cli(BAKERY, "--explain", "--json", "-").stdout)
    assert {"name": "cake_order", "kind": "constraint", "side": "lower"} in document["conflict"]
    # 400 cakes and 50 tarts need 105 of butter, and there are 30.
    assert document["relaxation"] == [
        {"name": "butter", "kind": "constraint", "side": "upper", "amount": pytest.approx(75)}
    ]


def test_crossed_bounds_are_their_own_iis():
    explanation = qpsolve.solve(qpsolve.Problem([1, 1], lower=[0, 3], upper=1), explain=True).explanation
    assert [side[:3] for side in explanation.conflict] == [
        ("x2", "variable", "lower"),
        ("x2", "variable", "upper"),
    ]
    assert sum(side.amount for side in explanation.relaxation) == 2


@pytest.mark.parametrize(("least", "words"), [(7, "even without integrality"), (6.5, "Integrality alone")])
def test_with_integers(least, words):
    problem = qpsolve.Problem([1, 1], [[1, 1]], lower=0, upper=3.4, row_lower=least, integers=[0, 1])
    result, text, _ = printed(problem, explain=True)
    assert words in text and (result.farkas is None) == (result.explanation.conflict is None) == (least < 6.8)


def test_a_ray_names_its_variables():
    problem = qpsolve.Problem(
        [-1, 0, 1], [[1, -2, 0]], lower=0, row_upper=1, variable_names=["up", "along", "idle"]
    )
    text = printed(problem, explain=True)[1].partition("Explanation")[2]
    assert " up " in text and " along " in text and "idle" not in text
    assert "nothing to explain" in cli(DIET, "--explain", "-q").stdout


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    def out_of_time(control):
        control.clock.limit = 0
        return type(control)()

    monkeypatch.setattr("qpsolve.runtime.control.Control.quiet", out_of_time)
    monkeypatch.setattr("qpsolve.analysis.iis.TRUSTED_WEIGHT", 2)
    result, text, _ = printed(qpsolve.read(BAKERY), explain=True)
    assert (
        result.explanation.conflict
        and not result.explanation.irreducible
        and "may not be irreducible" in text
    )
