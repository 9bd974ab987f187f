"""One test for each form that docs/formats.md lists."""

import json

import numpy as np
import pytest

from qpsolve import InputError, solve
from qpsolve.model.matrices import dense
from tests.support import cli, read_text, write

INF = np.inf
HEAD = "NAME T\nROWS\n N cost\n G need\nCOLUMNS\n a cost 3 need 1\n b cost 5 need 2\n"
PLAIN = HEAD + "RHS\n rhs need 6\nBOUNDS\n UP bnd a 4\nENDATA\n"
FIXED = """\
NAME          T
ROWS
 N  ALL COST
 G  é NEED
COLUMNS
    MILL A    ALL COST             3   é NEED               1
    MILL B    ALL COST             5   é NEED               2
RHS
              é NEED               6
BOUNDS
 UP WEEK 1    MILL A               4
ENDATA
"""


def numbers(problem):
    arrays = problem.c, dense(problem.A), problem.all_lower, problem.all_upper
    return [array.tolist() for array in arrays]


def ending(text, **dialect):
    return read_text(HEAD + text + "ENDATA\n", **dialect)


def warnings(problem):
    return "\n".join(problem.origin.warnings)


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        FIXED,
        "".join(f"{line:<72}{k:08d}\n" for k, line in enumerate(FIXED.splitlines())),
        PLAIN.lower(),
        PLAIN.replace(" ", "\t").replace("\n", "\r\n\r\n").rstrip(),
        PLAIN.replace("\n ", "\n"),
        PLAIN.replace("\n ", "\n").replace("rhs", "RHS"),
        "Rows of my model\n* a comment\n" + PLAIN,
        PLAIN.removeprefix("NAME T\n"),
        PLAIN.replace("rhs ", "").replace("bnd ", ""),
        PLAIN.replace("need 6", "need 0.6D+01 $ six")
        .replace("G need", "G need $ why")
        .replace("a 4", "a 4 $x y"),
        PLAIN.replace("need", "$n*d"),
        PLAIN.replace("need", "ENDATA").replace(" a ", " RHS ").replace(" b ", " 1e3 "),
        PLAIN.replace("need", "需要" * 200),
        PLAIN.replace(" G need\n", "LAZYCONS\n G need\n"),
        PLAIN.replace(" a cost 3 need 1\n", " a cost 3\n").replace("RHS\n", " a need 1\nRHS\n"),
    ],
    ids=range(16),
)
def test_forms_of_one_problem(text):
    problem = read_text(text)
    assert numbers(problem) == [[3, 5], [[1, 2]], [0, 0, 6], [4, INF, INF]]
    assert not problem.origin.warnings


@pytest.mark.parametrize(
    "rows",
    [
        "LAZYCONS 2\n G need\n",
        "LAZYCONS\n G need 3\n",
        "LAZYCONS\n G need 1 $ why\n",
        "LAZYCONS 1\nLAZYCONS 3\n G need\n",
        "DELAYEDROWS\n G need\n",
        "MODELCUTS\n G need\n",
        "usercuts\n G need\n",
    ],
)
def test_vendors_row_sections_hold_ordinary_rows(rows):
    problem = read_text(PLAIN.replace(" G need\n", rows))
    assert numbers(problem) == numbers(read_text(PLAIN)) and not problem.origin.warnings


def test_several_row_sections_keep_their_order():
    sections = "LAZYCONS 1\n L p\nUSERCUTS\n E q\nLAZYCONS 2\n G r\nCOLUMNS"
    problem = read_text(PLAIN.replace("COLUMNS", sections))
    assert problem.constraint_names == ["need", "p", "q", "r"]
    assert numbers(problem)[2:] == [[0, 0, 6, -INF, 0, 0], [4, INF, INF, 0, 0, INF]]


def test_names():
    assert read_text(FIXED).variable_names == ["MILL A", "MILL B"]
    assert read_text(PLAIN.replace("NAME T", "NAME T FREE")).name == "T"
    assert read_text(PLAIN.replace(" b ", " A ")).variable_names == ["a", "A"]


@pytest.mark.parametrize(("text", "layout"), [(FIXED, "free"), (PLAIN, "fixed")])
def test_a_forced_layout_is_the_only_one_tried(text, layout):
    with pytest.raises(InputError, match=r"problem\.mps:3"):
        read_text(text, mps_format=layout)


def test_numbers_are_read_exactly():
    rng = np.random.default_rng(0)
    values = rng.standard_normal(600) * 10.0 ** rng.integers(-12, 12, 600)
    words = [format(v, form) for v, form in zip(values, [".17g", ".6f", ".14f", ".3E"] * 150, strict=True)]
    body = "".join(f" x{j} c {word}\n" for j, word in enumerate(words))
    assert read_text(f"ROWS\n N c\nCOLUMNS\n{body}ENDATA").c.tolist() == list(map(float, words))


@pytest.mark.parametrize(
    ("text", "maximize"),
    [
        ("OBJSENSE\n    MAX\n" + PLAIN, True),
        (PLAIN.replace("ROWS", "OBJSENSE MAXIMIZE\nROWS"), True),
        (PLAIN.replace("ROWS", "OBJSENSE\nmax\nROWS"), True),
        ("*SENSE:Maximize\n" + PLAIN, True),
        ("*SENSE:Minimize\n" + PLAIN, False),
        ("*SENSE:Maximize\nOBJSENSE MIN\n" + PLAIN, False),
    ],
    ids=range(6),
)
def test_sense(text, maximize):
    problem = read_text(text)
    assert problem.maximize == maximize
    assert ("*SENSE:Maximize" in warnings(problem)) == (maximize and text.startswith("*SENSE"))


@pytest.mark.parametrize("flags", [["--minimize"], ["-s", "Minimize"], ["-s", "Maximize", "--minimize"]])
def test_options_and_flags_override_the_sense(flags):
    write("p", "OBJSENSE MAX\n" + PLAIN)
    assert cli("p", "-q").exit_code == 4
    assert json.loads(cli("p", "--json", "-", *flags).stdout)["objective"] == pytest.approx(15)


def test_the_objective_among_several_free_rows():
    text = PLAIN.replace("G need", "N need").replace(" rhs need 6\n", "")
    assert numbers(read_text(text)) == [[3, 5], [[1, 2]], [0, 0, -INF], [4, INF, INF]]
    assert read_text("OBJNAME\n need\n" + text).c.tolist() == [1, 2]
    assert read_text("OBJNAME need\n" + text, objective="cost").c.tolist() == [3, 5]


def test_without_a_free_row_it_is_a_feasibility_problem():
    assert read_text(PLAIN.replace("N cost", "L cost")).kind == "FP"


def test_several_sets():
    text = "RHS\n r1 need 6\n r2 need 7\nRANGES\n g1 need 1\n g2 need 2\nBOUNDS\n UP b1 a 4\n UP b2 b 9\n"
    first, second = ending(text), ending(text, rhs="r2", ranges="g2", bounds="b2")
    assert numbers(first)[2:] == [[0, 0, 6], [4, INF, 7]]
    assert numbers(second)[2:] == [[0, 0, 7], [INF, 9, 9]]
    assert "mps:10: of 2 RHS sets only the first, 'r1'" in warnings(first) and not warnings(second)
    with pytest.raises(InputError, match="no RHS set 'r3'; it has 'r1', 'r2'"):
        ending(text, rhs="r3")


@pytest.mark.parametrize(("choice", "constant"), [(None, -7), ("negate", -7), ("ignore", 0), ("add", 7)])
def test_rhs_of_the_objective(choice, constant):
    problem = ending("RHS\n rhs need 6 cost 7\n", objective_rhs=choice)
    assert problem.constant == constant
    assert ("--objective-rhs" in warnings(problem)) == (choice is None)


@pytest.mark.parametrize(
    ("kind", "r", "bounds"),
    [
        ("L", 2, [4, 6]),
        ("L", -2, [4, 6]),
        ("G", -2, [6, 8]),
        ("E", 2, [6, 8]),
        ("E", -2, [4, 6]),
        ("G", 0, [6, 6]),
    ],
)
def test_ranges(kind, r, bounds):
    problem = read_text(
        PLAIN.replace("G need", f"{kind} need").replace("BOUNDS", f"RANGES\n g need {r}\nBOUNDS")
    )
    assert [*problem.row_lower, *problem.row_upper] == bounds


@pytest.mark.parametrize(
    ("lines", "lower", "upper", "integer", "warning"),
    [
        (["LO s a -1"], -1, INF, False, ""),
        (["FX s a 2"], 2, 2, False, ""),
        (["FR s a"], -INF, INF, False, ""),
        (["FR a"], -INF, INF, False, ""),
        (["UP s a 3", "MI s a"], -INF, 3, False, ""),
        (["LO s a -Infinity", "UP s a inf"], -INF, INF, False, ""),
        (["BV s a"], 0, 1, True, ""),
        (["BV a 1"], 0, 1, True, ""),
        (["LI s a 1", "UI s a 5"], 1, 5, True, ""),
        (["UP s a 0"], 0, 0, False, ""),
        (["UP s a -2"], -INF, -2, False, "'a' has a negative upper bound"),
        (["UP s a -2", "LO s a 0"], 0, -2, False, ""),
        (["UP s a 3", "PL s a"], 0, INF, False, "mps:10: a bound of 'a' is given twice"),
    ],
)
def test_bounds(lines, lower, upper, integer, warning):
    problem = ending("BOUNDS\n" + "".join(f" {line}\n" for line in lines))
    assert (problem.lower[0], problem.upper[0], 0 in problem.integers) == (lower, upper, integer)
    assert warning in warnings(problem) and bool(warning) == bool(warnings(problem))


def test_a_bound_from_infinite_bound_size_up_is_infinite():
    problem = read_text("OBJSENSE MAX\n" + HEAD + "BOUNDS\n UP s a 1e20\n UP s b 9\nENDATA\n")
    assert solve(problem).status == "unbounded"
    assert solve(problem, ["Infinite Bound Size 1e21"]).x.tolist() == [1e20, 9]


def test_crossed_bounds_are_infeasible_and_name_the_column():
    result = solve(ending("BOUNDS\n LO s b 3\n UP s b 2\n"))
    assert result.status == "infeasible" and "variable 'b'" in result.message


def test_marked_integers():
    text = " m 'MARKER' 'INTORG'\n i cost 1\n j cost 1\n m 'MARKER' 'INTEND'\n k cost 1\nBOUNDS\n LO s j 1\n"
    problem = ending(text)
    assert problem.integers.tolist() == [2, 3] and problem.upper[2:].tolist() == [1, INF, INF]
    assert "mps:9: the integer 'i' has no bounds" in warnings(problem)
    assert ending(text, marker_bounds="nonnegative").upper[2] == INF


def test_a_repeated_coefficient_is_added():
    problem = ending(" a need 4\n b cost 1\n")
    assert numbers(problem)[:2] == [[3, 6], [[5, 2]]]
    message = "mps:8: column 'a' is given twice in row 'need'; the values are added (and 1 more"
    assert message in warnings(problem)


def test_a_repeated_right_hand_side_is_replaced():
    problem = ending("RHS\n r need 6\n r need 7\n")
    assert problem.row_lower.tolist() == [7] and "mps:10: row 'need' is given twice" in warnings(problem)


def test_a_column_first_seen_in_bounds_is_created():
    problem = ending("BOUNDS\n LO s late 3\n")
    assert problem.lower.tolist() == [0, 0, 3] and "'late' first appears in BOUNDS" in warnings(problem)


def test_text_after_the_end_is_ignored():
    assert "mps:13: the text after ENDATA" in warnings(read_text(PLAIN + "IMPORTANCES\n"))


@pytest.mark.parametrize("name", ["NAME T\n", "* the Hessian\n\nname\n", ""])
@pytest.mark.parametrize(
    "section",
    [
        "QUADOBJ\n a a 6 b 2\n b b 4\n",
        "QSECTION cost\n a a 6\n b a 2\n b b 4\n",
        "QMATRIX\n a a 6 b 2\n b a 2 b 4\n",
    ],
)
def test_a_hessian_after_the_end(name, section):
    problem = read_text(PLAIN + name + section + "ENDATA\n")
    assert dense(problem.hessian).tolist() == [[6, 2], [2, 4]]
    assert numbers(problem) == numbers(read_text(PLAIN)) and not problem.origin.warnings


def test_a_second_problem_after_the_end_is_ignored():
    problem = read_text(PLAIN + PLAIN.replace("cost 3", "cost 9"))
    assert problem.c.tolist() == [3, 5] and "mps:13: the text after ENDATA" in warnings(problem)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("QUADOBJ\n a a 6 b 2\n b b 4\n", ""),
        ("QSECTION cost\n a a 6\n b a 2\n b b 4\n", ""),
        ("QMATRIX\n a a 6 b 2\n b a 2 b 4\n", ""),
        ("QUADOBJ\n a a 6 b 2\n b a 2 b 4\n", "counts once"),
        ("QUADOBJ\n a a 6 b 0.5\n b a 1.5 b 4\n", "the values are added"),
    ],
)
def test_quadratic_sections(text, warning):
    problem = ending(text)
    assert dense(problem.hessian).tolist() == [[6, 2], [2, 4]]
    assert warning in warnings(problem) and bool(warning) == bool(warnings(problem))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("ENDATA\n", "", ":11: the file ends without ENDATA"),
        ("cost 3", "cost nan", r":6: 'nan' is not a number \(column 'a', row 'cost'\)"),
        ("need 2", "need 2x", r":7: '2x' is not a number.* \(column 'b', row 'need'\)"),
        ("need 6", "need 6x", r":9: '6x' is not a number.* \(row 'need'\)"),
        ("ENDATA", "QUADOBJ\n a b 1x\nENDATA", r":13: '1x' is not a number.* \(columns 'a' and 'b'\)"),
        (" N cost", " N cost 2 1 0 0", ":3: the row 'cost' has a priority, so it is one of several"),
        (" G need", " G need 2", ":4: expected a row's type and name"),
        (" G need", "LAZYCONS\n G need 1 2", ":5: expected a row's type and name"),
        ("ENDATA\n", "ENDATA\nNAME T\nQUADOBJ\n a a 1\n", ":15: the file ends without ENDATA"),
        ("ENDATA\n", "ENDATA\nNAME T\n QUADOBJ\n a a 1\nENDATA\n", ":14: the header QUADOBJ must start"),
        ("cost 3", "cost 6,5", ":6: '6,5' is not a number: write a decimal point"),
        ("cost 3", "cost 1_0", ":6: '1_0' is not a number"),
        ("cost 3", "cost 1e999", ":6: the coefficient '1e999' is infinite"),
        ("need 2", "need", ":7: expected one or two names, each with a value"),
        ("need 2", "need 2 cost 1", ":7: expected one or two names"),
        ("need 2", "nede 2", ":7: the row 'nede' is not declared in ROWS; did you mean 'need'"),
        ("need 6", "need", ":9: expected a value after each row"),
        (" G need", " G need\n L need", ":5: the row 'need' was already declared on line 4"),
        (" G need", " X need", ":4: the row type 'X'"),
        ("UP bnd a 4", "UP bnd a", ":11: expected a value after the column"),
        ("UP bnd", "SX bnd", ":11: the bound type 'SX'"),
        ("cost 3", "cost inf", r":6: the coefficient 'inf' is infinite \(column 'a', row 'cost'\)"),
        ("UP bnd", "UB bnd", ":11: the bound type 'UB'"),
        ("BOUNDS", "BOUNDZ", ":10: unknown section 'BOUNDZ'; did you mean 'BOUNDS'"),
        ("ENDATA", "SETS\n S1 s 1\nENDATA", ":12: the section SETS is not supported"),
        ("ENDATA", "GENCONS\nENDATA", ":12: the section GENCONS"),
        ("ENDATA", "QCMATRIX need\nENDATA", ":12: the section QCMATRIX"),
        ("ENDATA", "QSECTION need\n a a 1\nENDATA", ":12: QSECTION on row 'need'"),
        ("ENDATA", "QMATRIX\n a a 1\n a b 1\nENDATA", ":14: QMATRIX is not symmetric"),
        ("ENDATA", "QUADOBJ\n a z 1\nENDATA", ":13: the column 'z' is not declared"),
        ("RHS\n", " m 'MARKER' 'BINORG'\nRHS\n", ":8: the marker 'BINORG'"),
        ("NAME T", "OBJSENSE UP", ":1: OBJSENSE must be MAX or MIN"),
        ("NAME T", "OBJNAME need", ":1: the objective 'need' is not an N row"),
        ("NAME T", "MAX", ":1: 'MAX' stands outside an OBJSENSE section"),
        ("ROWS", " ROWS", ":2: expected a section header in column 1"),
        ("need 2", "\x1b[2J 2", r":7: the row '\\x1b\[2J'"),
        (PLAIN, "", ": the file is empty"),
        (PLAIN, "obj: x\nSubject To\n c: x >= 1\nEnd\n", ":2: .* LP format that does not begin"),
        (PLAIN, "Begin\n Print Level 1\nEnd\n", ":1: .* an option file"),
    ],
    ids=range(39),
)
def test_refusals_name_file_line_and_cause(old, new, message):
    with pytest.raises(InputError, match=r"problem\.mps" + message):
        read_text(PLAIN.replace(old, new))
