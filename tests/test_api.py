from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import qpsolve
from tests.support import DIET, SAMPLES, convex_qp, planted_lp, printed


def test_solves_in_threads_give_what_they_give_alone():
    def answer(job):
        result, printout, _ = printed(job[0], backend=job[1])
        return result.values.tobytes(), result.multipliers.tobytes(), printout

    problems = [
        planted_lp(1, 200, 150)[0],
        convex_qp(2, n=160, m=60)[0],
        convex_qp(3, n=60, m=40, rank=20)[0],
    ]
    jobs = [(problem, backend) for problem in problems for backend in ("dense", "sparse")]
    jobs += [(qpsolve.read(SAMPLES / "h02cef.qps"), "auto")]
    alone = list(map(answer, jobs))
    with ThreadPoolExecutor(6) as threads:
        assert list(threads.map(answer, jobs * 4)) == alone * 4


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda diet: qpsolve.solve("diet.mps"), "must be a Problem"),
        (lambda diet: qpsolve.write("out.mps", diet), "must be a Problem"),
        (lambda diet: qpsolve.solve(diet, printout="diet.out"), "open text files"),
        (lambda diet: qpsolve.solve(diet, qpsolve.solve(diet)), "start="),
        (lambda diet: qpsolve.solve(diet, np.zeros(6)), "start="),
        (lambda diet: qpsolve.solve(diet, "diet.opt"), "read_options"),
        (lambda diet: qpsolve.read(DIET, integers=[6]), "between 0 and 5"),
        (lambda diet: qpsolve.Problem([1, 2], row_upper=2), "A, which is missing"),
        (lambda diet: qpsolve.Problem(np.ma.array([1, 2], mask=[0, 1])), "masked"),
        (lambda diet: qpsolve.Problem([1, 2], upper=[float("nan"), 1]), "use inf"),
        (lambda diet: diet.changed(c=[1, 2]), "c must have shape"),
    ],
)
def test_slips(slip, words):
    with pytest.raises(qpsolve.InputError, match=words):
        slip(qpsolve.read(DIET))


def test_a_list_of_integers_counts_from_0_and_the_flags_text_from_1():
    for listed in [3, 0], "4,1", "milk,oats,4":
        assert qpsolve.read(DIET, integers=listed).integers.tolist() == [3, 0]


def test_a_changed_problem_is_a_copy_that_keeps_the_rest():
    first = qpsolve.Problem(A=[[1, 1]], lower=0, upper=[1, 2], row_lower=1)
    second = first.changed(c=[-1, -1], upper=3)
    assert qpsolve.solve(second).objective == -6 and second.all_lower.tolist() == [0, 0, 1]
    assert first.kind == "FP" and first.upper.tolist() == [1, 2]


def test_a_comparison_is_true_only_if_it_matches():
    assert qpsolve.compare(SAMPLES / "diet.r", SAMPLES / "diet.r")
    assert not qpsolve.compare(SAMPLES / "diet.r", SAMPLES / "e04mff.r")
