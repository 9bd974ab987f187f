import io
from pathlib import Path

import pytest

from qpsolve import Problem, Start, read, solve
from tests.support import DIET, planted_lp, printed

PARTS = " Parameters\n", "Sinf/Objective", " Variable State", " Exit E04NKF"
MONITORED_PARTS = " Parameters\n", " -BS ", " Section 2", " Exit E04NKF", " Factorize ", " Matrix statistics"


def diet(*options):
    return printed(read(DIET), options, routine="e04nkf")


@pytest.mark.parametrize(
    ("level", "summary", "monitor"),
    [
        (0, "0000", "000000"),
        (1, "1011", "101100"),
        (5, "1101", "110100"),
        (10, "1111", "111100"),
        (20, "1111", "111111"),
    ],
)
def test_print_levels(level, summary, monitor):
    _, text, monitored = diet(f"Print Level {level}")
    assert "".join(str(int(part in text)) for part in PARTS) == summary
    assert "".join(str(int(part in monitored)) for part in MONITORED_PARTS) == monitor
    assert bool(text) == bool(level)
    for output, width in (text, 80), (monitored, 120):
        assert all(line[0] == " " != line[-1] and len(line) < width for line in output.splitlines() if line)


def test_the_diet_has_its_textbook_solution_in_the_documented_columns():
    lines = diet()[1].splitlines()
    for line in (
        " Check frequency.........        60       Expand frequency........     10000",
        " Iteration limit.........        50       Scale option............         2",
        " Variables...............         6       Linear constraints......         4",
        " COLD start..............                 MINIMIZE................",
        "   Itn     Step  Ninf  Sinf/Objective",
        " Variable State     Value      Lower Bound  Upper Bound   Lagr Mult   Residual",
        " eggs        LL   0.00000           .        2.0000       4.000         .",
        " milk        BS   4.50000           .        8.0000           .       3.500",
        " cost        BS   92.5000         None         None      -1.000",
        " energy      LL   2000.00       2000.0         None      5.6250E-02     .",
        " Exit E04NKF - Optimal LP solution.",
        " Final LP objective value =    92.50000",
    ):
        assert line in lines


@pytest.mark.parametrize(
    ("problem", "options", "start_of_line"),
    [
        (Problem([1, 0], [[1, 1]], lower=0, row_upper=1), [], " x2       A  LL"),
        (Problem([1, 1], [[1, 1]], lower=0, row_lower=0), [], " r1       D  BS"),
        (Problem([1, 1], [[1, 1]], lower=0, row_upper=-1), ["Crash Option 0"], " r1       I  BS"),
        (Problem([-1, 1], [[1, 1]], lower=0, row_upper=1), ["Itns 0"], " x1       N  LL"),
    ],
)
def test_keys(problem, options, start_of_line):
    assert "\n" + start_of_line in printed(problem, options, routine="e04nkf")[1]


def test_an_infeasible_run_ends_with_its_sum():
    text = printed(Problem([1], [[1]], lower=0, row_upper=-2), routine="e04nkf")[1]
    assert "Cannot satisfy the linear constraints.\n\n Final sum of infeasibilities =    2.000000\n" in text


def test_wide_names_and_numbers_keep_their_fields_apart():
    problem = Problem([1], lower=-1e-120, upper=-1e-121, variable_names=["a_rather_long\x1bname"])
    line = next(line for line in printed(problem, routine="e04nkf")[1].splitlines() if "rather" in line)
    assert line.split()[:5] == [
        "a_rather_long\\x1bname",
        "LL",
        "-1.000000E-120",
        "-1.00000E-120",
        "-1.00000E-121",
    ]


def test_a_maximized_objective_is_logged_in_its_own_sense():
    result, text, _ = diet("Maximize")
    assert result.objective == 260 and " 0    2.600000E+02\n" in text  # every food at its upper bound


def test_the_log_appears_while_the_solve_runs():
    output, lengths = io.StringIO(), []
    problem, _ = planted_lp(0, 400, 300, 0.03)
    solve(
        problem,
        ["Itns 2000"],
        routine="e04nkf",
        printout=output,
        interrupted=lambda: lengths.append(output.tell()),
    )
    assert len(set(lengths)) > 2


def test_a_feasible_point_is_listed_without_multipliers():
    problem = Problem(A=[[1, 1]], lower=0, upper=1, row_lower=3)
    lines = map(str.split, printed(problem, routine="e04nkf")[2].splitlines())
    assert [words[-2] for words in lines if words[1:2] in (["x1"], ["x2"], ["r1"])] == ["."] * 3


def test_choosing_a_basis_among_the_superbasics_is_shown():
    problem = Problem([1, 1], [[1, 4]], hessian=[[1, 0], [0, 1]], row_lower=1, row_upper=1)
    options, start = ["Print Level 20", "Scale Option 0"], Start([1, 0], istate=[3, 2, 0])
    text = printed(problem, options, start, routine="e04nkf")[2]
    shown = " ".join(text.split()).partition("Factorize BS ")[2].partition(" Factorize")[0]
    assert "BSmax 4.0E+00" in shown and "Demand" not in shown


def test_monitoring_file_numbers():
    solve(read(DIET), ["Monitoring File 21"], routine="e04nkf")
    assert " Section 1 - Rows" in Path("fort.21").read_text()
    output = io.StringIO()
    solve(read(DIET), ["Monitoring File 6"], routine="e04nkf", printout=output)
    assert " Section 1 - Rows" in output.getvalue() and " Variable State" not in output.getvalue()
