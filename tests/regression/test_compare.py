import re

import numpy as np
import pytest

import qpsolve
from qpsolve.text.source import Source
from tests.support import DIET, SAMPLES, SHARED, cli, needs_shared, printed, random_lp, write

E04NFF = (SAMPLES / "e04nff.r").read_text()


def compared(reference, actual, **how):
    return qpsolve.compare(Source("reference", reference.encode()), Source("actual", actual.encode()), **how)


def changed(old, new, text=E04NFF):
    assert old in text
    return text.replace(old, new, 1)


@needs_shared
@pytest.mark.parametrize(
    ("problem", "reference"),
    [
        (SHARED / "nag/e04nfje.d", "e04nfje.r"),
        (SHARED / "nag/e04ncje.d", "e04ncje.r"),
        (SAMPLES / "e04nkf.qps", "e04nkje.r"),
    ],
)
def test_our_runs_match_nags_own_printouts(problem, reference):
    assert cli(problem, "--expect", SHARED / "nag" / reference, "--log").exit_code == 0


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("-6.986465E-02", "-6.986466E-02", "variable 2, value: expected -6.986465E-02, got -6.986466E-02"),
        ("-1.908", "-1.909", "constraint 1, multiplier: expected -1.908, got -1.909"),
        ("V   1    LL", "V   1    FR", "variable 1, state: expected LL, got FR"),
        ("V   2    FR", "V   2    LL", "variable 2, state: expected FR, got LL"),
        ("L   3    UL", "L   3    LL", "constraint 3, state: expected UL, got LL"),
        ("Optimal QP solution", "QP solution is unbounded", "outcome: expected optimal, got unbounded"),
        ("Optimal QP", "Weak QP", "outcome: expected optimal, got weak"),
        ("0.3703165E-01", "0.3703166E-01", "objective: expected 0.3703165E-01, got 0.3703166E-01"),
        (
            "4.161596E-02",
            "4.161597E-02",
            "log line 5, Sinf/Objective: expected 4.161596E-02, got 4.161597E-02",
        ),
        ("after     7", "after     8", "iterations: expected 7, got 8"),
    ],
)
def test_one_change_is_one_difference(old, new, line):
    assert compared(E04NFF, changed(old, new), log=True).differences == [line]


def test_a_missing_row_is_named():
    shorter = re.sub(r" V   4 .*\n", "", E04NFF)
    assert compared(E04NFF, shorter).differences == ["variable 4: expected a row, got none"]
    assert compared(shorter, E04NFF).differences == ["variable 4: expected none, got a row"]


def test_the_log_counts_only_if_asked_for_and_tolerances_loosen():
    assert compared(E04NFF, changed("4.161596E-02", "5.161596E-02")).matches
    near = changed("-6.986465E-02", "-6.986565E-02")
    assert [
        compared(E04NFF, near, **how).matches for how in ({"rtol": 1e-6}, {"rtol": 1e-4}, {"atol": 2e-6})
    ] == [0, 1, 1]


@pytest.mark.parametrize(
    "aged",
    [
        lambda text: re.sub(r"(?<=\d)E(?=[-+])", "D", text),
        lambda text: re.sub(r"(?<=[ -])0\.(?=\d)", ".", text),
        lambda text: re.sub(" +", " ", text),
        lambda text: re.sub("(.+)", "\x1b[32m\\1\x1b[0m", text),
        lambda text: text.replace("E04NFF", "e04nf ").replace("\n", "   \r\n"),
        lambda text: (
            " Example Program Results\n *** Start of NAG Library implementation details ***\n" + text
        ),
        lambda text: text.replace(" FR ", " SBS ") if "Variable State" in text else text.lower(),
        lambda text: re.sub(r"\d\.\d+E-1[5-9]", "3.3E-14", text),
        lambda text: text.replace("-", "\u2212").replace("\u2212 ", "- ").replace(" ", "\u00a0"),
    ],
)
@pytest.mark.parametrize("sample", ["e04nff", "e04ncf", "e04nkf", "diet", "h02cef"])
def test_old_and_resaved_forms_match(sample, aged):
    text = (SAMPLES / f"{sample}.r").read_text()
    assert compared(aged(text), text, log=True).differences == []


@pytest.mark.parametrize("sample", ["e04nff", "e04ncf", "e04nkf"])
def test_a_printout_cut_anywhere_is_refused(sample):
    text = (SAMPLES / f"{sample}.r").read_text().rstrip()
    for length in *range(0, len(text) - 150, 37), *range(len(text) - 150, len(text)):
        with pytest.raises(qpsolve.InputError):
            compared(text, text[:length])


def test_exit_codes():
    reference = SAMPLES / "e04nff.r"
    others = (
        reference,
        write("other.r", changed("-1.908", "-1.9")),
        write("wrong.r", changed("-1.908", "-2.908")),
        DIET,
    )
    assert [cli("compare", reference, other).exit_code for other in others] == [0, 0, 1, 2]
    assert cli("compare", DIET, DIET).exit_code == 2
    assert cli(DIET, "--expect", reference).exit_code == 1
    quiet = cli(DIET, "--expect", SAMPLES / "diet.r", "-q")
    assert (quiet.exit_code, quiet.stdout) == (0, "")


def test_a_match_exits_with_0_whatever_the_status():
    stopped = DIET, "-s", "Iteration Limit = 1"
    assert cli(*stopped, "--expect", write("stopped.r", cli(*stopped).stdout)).exit_code == 0


def test_only_what_is_determined_is_compared():
    def corner(start, least=1):
        problem = qpsolve.Problem([1, 1], [[1, 1]], lower=0, upper=5, row_lower=least)
        return printed(problem, start=start, routine="e04mff")[1]

    comparison = compared(corner([1, 0]), corner([0, 1]))
    assert comparison.matches and "not unique" in comparison.notes[0]
    assert not compared(corner([1, 0]), corner([0, 2], least=2)).matches


def test_every_method_and_layout_agrees_on_degenerate_problems():
    ways = {"routine": "e04mff"}, {"routine": "e04nkf"}, {"backend": "sparse"}, {"backend": "dense"}
    for seed in range(150):
        runs = [printed(random_lp(seed), **way) for way in ways]
        for _, text, _ in runs:
            assert compared(runs[0][1], text).differences == [], seed
        assert compared(runs[1][1], runs[1][2]).differences == [], seed


def test_names_that_look_like_other_things():
    names = ["LL", "a b", "Exit E04NKF - x.", "1.5", "x D"]
    problem = qpsolve.Problem(np.arange(1, 6), lower=1, upper=2, variable_names=names)
    for backend in "dense", "sparse":
        one, other = (
            printed(p, backend=backend)[1] for p in (problem, problem.replaced(c=problem.c * [1, 2, 1, 1, 1]))
        )
        assert "variable 'a b', multiplier: expected 2.000, got 4.000" in compared(one, other).differences
        assert compared(one, one).matches
