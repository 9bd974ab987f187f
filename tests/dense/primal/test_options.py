"""Each option of the dense routines, and their monitoring output."""

import numpy as np
import pytest

from qpsolve import InputError, Problem, Start, read, read_start, solve
from qpsolve.model.matrices import dense
from tests.support import SAMPLES, convex_qp, highs_answer, planted_qp, printed, random_lp

EXAMPLE = read(SAMPLES / "e04nff.qps")
START = read_start(SAMPLES / "e04nff.start", EXAMPLE)


def example(*options, routine="e04nff"):
    return printed(EXAMPLE, options, START, routine=routine)


def test_the_limits_of_each_phase():
    assert [example(option)[0].iterations for option in ("Feasibility Phase 1", "Optimality Phase 1")] == [
        1,
        3,
    ]
    assert example("Itns 0")[0].ifail == 4
    assert example("Problem Type LP", "Itns 1", "Feasibility Phase 4")[0].iterations == 4
    assert example("Problem Type LP", "Itns 3", routine="e04mff")[0].iterations == 3


def test_problem_type_drops_terms():
    assert example("Problem Type = Linear")[0].objective == pytest.approx(0.02359648)
    assert example("Problem Type = Feasible point")[0].status == "feasible"
    assert not example("Problem Type QP1")[0].problem.c.any()


def test_types_3_and_4_read_the_upper_triangle_as_a_factor():
    problem = Problem([-1, -1], hessian=[[1, 2], [2, 3]])
    R = np.array([[1, 2], [0, 3]])
    assert solve(problem, ["Problem Type QP4"]).x == pytest.approx(np.linalg.solve(R.T @ R, [1, 1]))


@pytest.mark.parametrize(
    ("options", "routine", "message"),
    [
        ([], "e04mff", "E04MFF cannot solve this QP problem"),
        (["Problem Type QP2"], "e04mff", "IFAIL = 7"),
        (["Problem Type LS1"], "e04ncf", "needs observations"),
        (["Problem Type QP9"], "e04nff", "cannot be 'QP9'"),
    ],
)
def test_types_that_cannot_be(options, routine, message):
    with pytest.raises(InputError, match=message):
        example(*options, routine=routine)


def test_hessian_rows():
    problem = Problem([-1, -1], hessian=np.eye(2), upper=5)
    assert solve(problem, ["Hessian Rows 1"]).x.tolist() == [1, 5]
    assert solve(Problem([-1, -1], hessian_factor=np.eye(2), upper=5), ["Hessian Rows 1"]).x.tolist() == [
        1,
        5,
    ]


def test_maximum_degrees_of_freedom():
    problem = Problem(-np.ones(3), hessian=np.eye(3))
    result = solve(problem, ["Maximum Degrees of Freedom 2"])
    assert (result.status, result.ifail, result.exit_code) == ("superbasics_limit", 5, 5)
    assert solve(problem, ["Maximum Degrees of Freedom 3"]).success


def test_crash_tolerance():
    problem = Problem([1, 1], hessian=np.eye(2), lower=0)
    states = [solve(problem, [f"Crash Tolerance {r}", "Itns 0"], [0.005, 0.5]).states for r in (0, 0.01, 1)]
    assert states == [["FR", "FR"], ["LL", "FR"], ["LL", "LL"]]


def test_warm_and_cold_start():
    problem, start = Problem([1], hessian=[[1]], lower=0, upper=3), Start([2], [1])
    assert solve(problem, ["Itns 0"], start).x.tolist() == [3]
    assert solve(problem, ["Itns 0", "Cold Start"], start).x.tolist() == [2]


def test_rank_tolerance():
    problem = Problem(data=np.diag([1, 1e-3, 1e-6]), observations=np.ones(3))
    assert [solve(problem, [f"Rank Tolerance {r}"]).rank for r in (1e-9, 1e-5, 1e-2)] == [3, 2, 1]
    qp = problem.with_hessian()
    assert [solve(qp, [f"Rank Tolerance {r}"]).iterations for r in (1e-14, 1e-3)] == [1, 3]


def test_expand_frequency_sets_the_forced_step():
    problem = Problem([-1, 0], [[1, -1]], lower=0, upper=1, row_upper=0)
    for frequency, step in (5, "1.1E-09"), (500, "1.1E-11"):
        assert f"    1  {step}" in printed(problem, [f"Expand Frequency {frequency}"])[1]


def test_check_frequency():
    problem, _ = convex_qp(0)
    options = ["Feasibility Tolerance 2e-16", "Expand Frequency 999"]
    assert "refactorized" in printed(problem, [*options, "Check Frequency 1"])[1]
    assert "refactorized" not in printed(problem, [*options, "Check Frequency 999"])[1]


def test_tolerances():
    almost = Problem([1], [[1]], lower=1, upper=1, row_lower=1.0001)
    assert solve(almost, ["Crash Tolerance 0"]).status == "infeasible"
    assert solve(almost, ["Feasibility Tolerance 1e-3"]).success
    flat = Problem([1, -1e-4], lower=0, upper=1)
    assert [solve(flat, [f"Optimality Tolerance {r}"]).x[1] for r in (1e-8, 1e-3)] == [1, 0]


def test_infinite_step_size():
    assert solve(Problem([-1], lower=0, upper=1e6), ["Infinite Step Size 1e5"]).status == "unbounded"


@pytest.mark.parametrize(("routine", "options"), [("e04mff", ["Minimum Sum = Yes"]), ("e04ncf", [])])
def test_minimum_sum_of_infeasibilities(routine, options):
    improved = 0
    for seed in range(400):
        lp = random_lp(seed)
        first = solve(lp, routine="e04mff")
        if first.status == "infeasible":
            size = lp.n + lp.m
            elastic = Problem(
                np.r_[np.zeros(lp.n), np.ones(2 * size)],
                np.hstack((np.vstack((np.eye(lp.n), dense(lp.A))), np.eye(size), -np.eye(size))),
                lower=np.r_[np.full(lp.n, -np.inf), np.zeros(2 * size)],
                row_lower=lp.all_lower,
                row_upper=lp.all_upper,
            )
            result, text, _ = printed(lp, options, routine=routine)
            assert result.sinf == pytest.approx(highs_answer(elastic)[1]) and " Minimum sum of" in text
            improved += result.sinf < first.sinf - 1e-6
    assert improved > 5


@pytest.mark.parametrize("whole", ["Yes", "No"])
def test_the_factor_and_kx(whole):
    bounds, F, _, _ = planted_qp(1)
    result = solve(Problem(data=F, observations=np.ones(12), **bounds), {"Hessian": whole})
    R, kx, Q = result.factor
    assert (R == np.triu(R)).all() and R.T @ R == pytest.approx(Q.T @ (F.T @ F)[kx][:, kx] @ Q)
    if whole == "Yes":
        assert (Q == np.eye(12)).all()
    else:
        normals = np.vstack((np.eye(12), bounds["A"]))[np.array(result.states) != "FR"]
        assert normals[:, kx] @ Q[:, : 12 - len(normals)] == pytest.approx(0)


def test_states_and_keys():
    def lines(problem, start=None):
        return [line[:12] for line in printed(problem, [], start, routine="e04mff")[1].splitlines()]

    assert {" V   2  A LL", " L   1  D FR"} <= set(lines(Problem([1, 0], [[1, 1]], lower=0, row_lower=0)))
    assert " V   2  A TF" in lines(Problem([1, 0], lower=0, upper=9), [0, 5])
    rows = {"row_lower": [3, -np.inf], "row_upper": [np.inf, -3]}
    assert {" L   1  I --", " L   2  I ++", " V   1    EQ"} <= set(
        lines(Problem([1], [[1], [1]], lower=0, upper=0, **rows))
    )


def test_names_are_added_only_without_a_routine():
    assert printed(EXAMPLE, [], START)[1].count("  row3\n") == 1 and "row3" not in example()[1]


def test_print_levels():
    parts = " Parameters", " Norm Gz", " Varbl", " Exit E04NFF"
    for level, shown in (1, "1011"), (5, "1101"), (10, "1111"):
        assert "".join(str(int(part in example(f"Print Level {level}")[1])) for part in parts) == shown


def test_monitoring_levels():
    parts = " Jdel ", " ISTATE ", " Diagonals of T", " Diagonals of R"
    for level, shown in (1, "0000"), (5, "1000"), (20, "1100"), (30, "1111"):
        assert "".join(str(int(part in example(f"Print Level {level}")[2])) for part in parts) == shown


def test_the_long_line_follows_the_working_set():
    lines = [line.split() for line in example("Print Level 5")[2].splitlines() if line[:6].strip().isdigit()]
    assert all(sum(map(int, words[6:10])) == 7 for words in lines)  # Bnd + Lin + Art + Zr = n
    assert lines[-1][6:10] == ["1", "4", "0", "2"]  # one bound and four rows are active at the solution
    assert "Norm Gf" in printed(convex_qp(0)[0], routine="e04ncf")[2]


@pytest.mark.parametrize(
    ("routine", "keyword"), [("e04ncf", "Iteration Limit"), ("e04nff", "Feasibility Phase Iteration Limit")]
)
@pytest.mark.parametrize("start", [[1, 1], [-5, -5]])
def test_the_zero_limit_that_forbids_all_iterations(routine, keyword, start):
    problem = Problem([-9, -7], [[1, 2]], hessian=np.eye(2), row_lower=1, row_upper=5)
    result = solve(problem, {keyword: 0}, start, routine=routine)
    assert (result.ifail, result.iterations) == (4, 0)
