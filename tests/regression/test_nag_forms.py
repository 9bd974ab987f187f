"""Workspace queries, and the results of H02CEF's example program."""

import pytest

import qpsolve
from tests.regression.test_compare import changed, compared
from tests.support import SAMPLES, cli, write

E04NKF = (SAMPLES / "e04nkf.r").read_text()
H02CEF = (SAMPLES / "h02cef.r").read_text()
QUERY = "\n Exit e04nk  - Not enough integer workspace to start solving the problem.\n"
COMPONENTS = "".join(f" X({k:3d}) = {x:10.2f}\n" for k, x in enumerate((0, 355, 645, 164, 410, 275, 151), 1))
EXAMPLE = (
    " H02CEF Example Program Results\n Reached depth:   18\n Current best solution:\n     0.00000E+00\n"
    f" Optimal Integer Value is =      -0.18475180E+07\n Components are\n{COMPONENTS}"
)


@pytest.mark.parametrize("opening", ["", " *** e04nk\n Parameters\n ----------\n Variables....  7\n"])
def test_a_workspace_query_is_no_solve(opening):
    assert compared(opening + QUERY + E04NKF, E04NKF, log=True).differences == []
    assert compared(2 * (opening + QUERY + E04NKF), 2 * E04NKF).differences == []
    with pytest.raises(qpsolve.InputError, match="a workspace query, but no solve"):
        compared(opening + QUERY, E04NKF)


def test_the_example_programs_results_are_a_reference():
    run = cli(SAMPLES / "h02cef.qps", "-q", "--expect", write("example.r", QUERY + EXAMPLE), "--log")
    assert run.exit_code == 0 and "only the objective and x" in run.stderr
    assert compared(H02CEF, EXAMPLE).matches


def test_differences_from_the_example_programs_results():
    assert not compared(changed("18475180", "18475190", EXAMPLE), H02CEF).matches
    moved = changed("355.00", "356.00", EXAMPLE)
    assert compared(moved, H02CEF, log=True).differences == [
        "variable 2, value: expected 356.00, got 355.000"
    ]
    assert cli(SAMPLES / "h02cef.qps", "-q", "--expect", write("moved.r", moved)).exit_code == 1
    shorter = EXAMPLE[: EXAMPLE.index(" X(  7)")]
    assert compared(shorter, H02CEF).differences == ["variable 7: expected none, got a row"]


@pytest.mark.parametrize(("value", "matches"), [("4.000000E-03", True), ("6.000000E-03", False)])
def test_a_zero_with_two_decimals_is_rounded(value, matches):
    assert compared(EXAMPLE, changed("0.00000   ", value, H02CEF), log=True).matches == matches


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (EXAMPLE.removesuffix(COMPONENTS), "it has no components of x"),
        (EXAMPLE[:-5], "cut short in its last number"),
        (EXAMPLE.replace("    355.00", "*" * 10), "reference:8: this line is damaged"),
    ],
    ids=range(3),
)
def test_damaged_results(text, cause):
    with pytest.raises(qpsolve.InputError, match=cause):
        compared(text, H02CEF)
