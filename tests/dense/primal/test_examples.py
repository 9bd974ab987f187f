"""The manuals' examples against their published figures."""

import contextlib
import re
import shlex

import pytest

import qpsolve
from tests.support import SAMPLES, SHARED, cli, needs_shared, printed, same_but_for_noise

E04MFF_LOG = """\
  Itn     Step Ninf Sinf/Objective  Norm Gz
    0  0.0E+00    3   1.038000E-01  0.0E+00
    1  4.1E-02    1   3.000000E-02  0.0E+00
    2  4.2E-02    0   3.500000E-02  0.0E+00
    3  1.9E-01    0   3.090243E-02  0.0E+00
    4  1.5E-01    0   2.989710E-02  0.0E+00
    5  3.7E-01    0   2.725725E-02  0.0E+00
    6  6.5E-01    0   2.403774E-02  0.0E+00
    7  4.6E+00    0   2.359648E-02  0.0E+00
"""
E04NFF_LOG = """\
    2  4.2E-02    0   0.000000E+00  0.0E+00
 Itn     2 -- Feasible point found.
    2  0.0E+00    0   4.580000E-02  0.0E+00
    3  1.3E-01    0   4.161596E-02  0.0E+00
    4  1.0E+00    0   3.936227E-02  0.0E+00
    5  4.1E-01    0   3.758935E-02  1.2E-02
    6  1.0E+00    0   3.755377E-02  0.0E+00
    7  1.0E+00    0   3.703165E-02  0.0E+00
"""
E04NCF_LOG = """\
 Itn     Step Ninf Sinf/Objective  Norm Gz
   0  0.0E+00    1   2.145500E+00  0.0E+00
   1  2.5E-01    1   1.145500E+00  0.0E+00
   2  3.8E-01    0   6.595685E+00  2.3E+01
   3  1.0E-01    0   5.342505E+00  1.9E+01
   4  7.1E-02    0   4.616975E+00  2.2E+00
   5  1.0E-01    0   4.558492E+00  1.3E+00
   6  1.0E+00    0   4.523485E+00  0.0E+00
   7  3.5E-01    0   1.934106E+00  6.9E+00
   8  2.1E-01    0   1.323283E+00  5.1E+00
   9  1.4E-02    0   1.307479E+00  0.0E+00
  10  1.0E+00    0   9.153991E-01  0.0E+00
  11  6.1E-01    0   2.190278E-01  5.9E-01
  12  1.0E+00    0   1.652065E-01  0.0E+00
  13  1.0E+00    0   9.605160E-02  0.0E+00
"""
E04NKF_LOG = """\
   Itn     Step  Ninf  Sinf/Objective  Norm rg
 Itn      0 -- Infeasible.
     0  0.0E+00     1    1.152891E+03  0.0E+00
     1  4.3E+02     0    0.000000E+00  0.0E+00
 Itn      1 -- Feasible point found (for      1 equality constraints).
     1  0.0E+00     0    0.000000E+00  0.0E+00
     1  0.0E+00     0    1.460000E+06  0.0E+00
 Itn      1 -- Feasible QP solution.
     2  8.7E-02     0    9.409959E+05  0.0E+00
     3  5.3E-01     0   -1.056552E+06  0.0E+00
     4  1.0E+00     0   -1.462190E+06  0.0E+00
     5  1.0E+00     0   -1.698092E+06  0.0E+00
     6  4.6E-02     0   -1.764906E+06  7.0E+02
     7  1.0E+00     0   -1.811946E+06  0.0E+00
     8  1.7E-02     0   -1.847325E+06  1.7E+02
     9  1.0E+00     0   -1.847785E+06  0.0E+00
"""


def sample(file):
    path = SAMPLES / file
    flags = shlex.split(path.with_suffix(".args").read_text()) if path.with_suffix(".args").exists() else []
    for flag, suffix in ("-o", ".opt"), ("--start", ".start"):
        flags += [flag, path.with_suffix(suffix)] if path.with_suffix(suffix).exists() else []
    with contextlib.chdir(SAMPLES):
        return cli(path, *flags).stdout


def part(text, first_line, count):
    return "\n".join(text[text.index(first_line) :].splitlines()[:count])


def column(text, letter, k):
    return [line.split()[k] for line in text.splitlines() if line.startswith(f" {letter}   ")]


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.[mq]ps")), ids=lambda path: path.name)
def test_samples_give_their_reference_printouts(path):
    same_but_for_noise(sample(path.name), path.with_suffix(".r").read_text())


def test_e04mff():
    text = sample("e04mff.mps")
    assert E04MFF_LOG in text and " Final LP objective value =   0.2359648E-01\n" in text
    assert " Variables..............         7       Optimality tolerance...  1.72E-13\n" in text
    assert column(text, "V", 2) + column(text, "L", 2) == "LL LL UL UL FR FR FR EQ FR FR FR FR LL LL".split()
    assert column(text, "V", 3)[4:] == ["-6.748534E-02", "-2.280130E-03", "-2.345277E-04"]
    assert column(text, "V", 6) == "0.3301 1.4384E-02 -9.0997E-02 -7.6612E-02 . . .".split()
    assert column(text, "L", 6) == "-1.431 . . . . 1.501 1.517".split()
    assert column(text, "L", 7)[1:5] == "5.7954E-04 1.7192E-04 1.1497E-03 2.6749E-03".split()


def test_e04nff():
    text = sample("e04nff.qps")
    same_but_for_noise(part(text, "    2  4.2E-02", 8), E04NFF_LOG)
    assert " V   2    FR  -6.986465E-02 -0.100000      0.150000           .      3.0135E-02\n" in text
    assert column(text, "L", 6) == "-1.908 . -0.3144 . . 1.955 1.972".split()


@needs_shared
def test_e04nff_line_for_line():
    theirs = (SHARED / "nag" / "e04nfje.r").read_text().splitlines()
    theirs = [line for line in theirs[1:] if "WORK(" not in line]
    del theirs[22]  # the empty line that goes with the workspace lines
    expected = "\n".join(theirs).replace("e04nf ", "E04NFF")
    same_but_for_noise(cli(SHARED / "nag" / "e04nfje.d").stdout, expected)


def test_e04ncf():
    text = sample("e04ncf.mps")
    same_but_for_noise(part(text, " Itn     Step", 15), E04NCF_LOG)
    assert " Rank of the objective function data matrix =     6\n" in text
    assert " Final LS objective value =   0.8134082E-01\n" in text
    assert text.index("Exit from LS problem") < text.index("Varbl")
    x = [0, 0.04152607, 0.587176, 0, 0.09964323, 0, 0.04905781, 0, 0.305649]
    assert list(map(float, column(text, "V", 3))) == x
    assert column(text, "L", 2) == ["LL", "UL", "LL"]
    assert list(map(float, column(text, "L", 6))) == pytest.approx([0.3777, -0.05791, 0.1075], rel=1e-4)


def test_e04nkf():
    text = sample("e04nkf.qps")
    log = part(text, "   Itn     Step", 16) + "\n"
    assert re.sub(r"\d\.\dE-(09|1\d)\n", "0.0E+00\n", log) == E04NKF_LOG  # the gradient's terms are 1e4
    states = [line.split()[1] for line in text.splitlines() if line.startswith(" ...X")]
    assert states == "LL BS SBS SBS BS BS BS".split()


@pytest.mark.parametrize("routine", ["e04mff", "e04nff", "e04ncf"])
def test_phase_one_starts_with_artificial_constraints(routine):
    problem = qpsolve.Problem([1, 1], [[1, 1], [1, 2], [2, 1]], lower=-9, row_lower=3)
    first_lines = [
        part(printed(problem, [], routine=name)[1], "0  0.0E+00", 1).split() for name in (routine, None)
    ]
    assert [float(line[-1]) > 0 for line in first_lines] == [False, True]


def test_the_convex_qp():
    text = sample("convex.qps")
    assert "matrix =     5\n" in text and " Final QP objective value =   -8.067778\n" in text
    assert list(map(float, column(text, "V", 3))) == [
        2,
        -0.233333,
        -0.266667,
        -0.3,
        -0.1,
        2,
        2,
        -1.77778,
        -0.455556,
    ]


@needs_shared
def test_the_e04ncf_data_file():
    result = qpsolve.solve(qpsolve.read(SHARED / "nag" / "e04ncje.d"))
    assert (result.routine, result.rank, result.objective) == ("e04ncf", 6, pytest.approx(0.08134082))
    same_but_for_noise(part(cli(SHARED / "nag" / "e04ncje.d").stdout, " Itn     Step", 15), E04NCF_LOG)
