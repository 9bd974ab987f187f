"""Each form of LP format, and each refusal."""

import random
import re
import time

import numpy as np
import pytest

import qpsolve
from qpsolve import InputError
from qpsolve.model.matrices import dense
from tests.support import cli, write

inf = np.inf
PLAIN = "Minimize\n cost: 3 x + 5 y\nSubject To\n need: x + 2 y >= 6\nBounds\n x <= 4\nEnd\n"


def read(text):
    return qpsolve.read(write("p.lp", text))


def changed(old, new):
    assert old in PLAIN
    return read(PLAIN.replace(old, new))


def numbers(problem):
    arrays = problem.c, dense(problem.A), problem.all_lower, problem.all_upper, problem.integers
    return [array.tolist() for array in arrays]


def test_the_plain_file():
    problem = read("\\Problem name: my diet\n" + PLAIN)
    assert numbers(problem) == [[3, 5], [[1, 2]], [0, 0, 6], [4, inf, inf], []]
    assert (problem.name, problem.origin.objective_name, problem.origin.warnings) == ("my diet", "cost", ())
    assert (problem.variable_names, problem.constraint_names) == (["x", "y"], ["need"])


@pytest.mark.parametrize(
    ("old", "spellings"),
    [
        ("Minimize\n", "min\n|MINIMISE\n|Minimum |  minimize:\n|\\ a <= 1\n\n\\* b *\\\nmin\\ c\n"),
        (
            "Subject To\n",
            "st\n|S.T.\n|st.\n|such  that\n|subject to:\n|st:\n|SUBJECT\nTO |Lazy Constraints\n",
        ),
        ("Subject To\n", "st\nUser Cuts\n|st\nlazy constraints 2\n"),
        ("3 x + 5 y", "3x+5y|+3 x\n+\n5\ny|x + 5 y + 2 x|30e-1x + .5E+1 y|3.x - -5*y|3 x \\ + z\n + 5 y"),
        ("x + 2 y >= 6", "x+2y=>6|x + 2 y > +6|6 <= x + 2 y|6 =< x + y + y <= inf|+INF >= x + 2 y >= 6"),
        ("x <= 4", "0 <= x <= 4|4 >= x|4 >= x >= 0|x < 4 y >= 0|x<=4\ny <= +Infinity|x <= 4\ninf >= y"),
        ("End\n", "END|general\nbinary\nsemi\nsos\nend\n\\ done"),
    ],
)
def test_other_spellings(old, spellings):
    for spelling in spellings.split("|"):
        problem = changed(old, spelling)
        assert numbers(problem) == numbers(read(PLAIN)) and not problem.origin.warnings, spelling
        assert not problem.maximize


@pytest.mark.parametrize("word", ["max", "Maximize", "MAXIMISE", "maximum"])
def test_maximize(word):
    assert changed("Minimize", word).maximize


@pytest.mark.parametrize(
    ("objective", "c", "constant", "hessian"),
    [
        ("", [0, 0], 0, None),
        ("7", [0, 0], 7, None),
        ("2 + x - 0.5", [1, 0], 1.5, None),
        ("[ 2 x ^ 2 + 6 x * y - y^2 ] / 2", [0, 0], 0, [[2, 3], [3, -1]]),
        ("x - [x*x+y*x+x*y]/2 + y + [ 4 y ^2 ] /2 + 1", [1, 1], 1, [[-1, -1], [-1, 4]]),
        ("x + [ ] / 2", [1, 0], 0, None),
    ],
)
def test_objectives(objective, c, constant, hessian):
    problem = changed("3 x + 5 y", objective)
    assert (problem.c.tolist(), problem.constant) == (c, constant)
    assert (problem.hessian and dense(problem.hessian).tolist()) == hessian
    assert (problem.kind == "FP") == (not objective)


@pytest.mark.parametrize(
    ("row", "lower", "upper"),
    [
        ("x + 2 y = -1", -1, -1),
        ("-1 = x + 2 y", -1, -1),
        ("x + 2 y <-1", -inf, -1),
        ("-1 <= x + 2 y <= 5", -1, 5),
        ("5 >= x + 2 y >= -1", -1, 5),
        ("x + 2 y >= -1e30", -inf, inf),
        ("-inf <= x + 2 y <= 5", -inf, 5),
    ],
)
def test_rows(row, lower, upper):
    problem = changed("x + 2 y >= 6", row)
    assert (*problem.row_lower, *problem.row_upper, dense(problem.A).tolist()) == (lower, upper, [[1, 2]])


def test_rows_without_names_or_terms():
    problem = changed("need: x + 2 y >= 6", "x >= 1\n 2nd-shift: 0 >= -3\n r1: <= 2\n - y <= 4 z: y = 5")
    assert problem.constraint_names == ["r1_1", "2nd-shift", "r1", "r4", "z"] and not problem.origin.warnings
    assert problem.row_lower.tolist() == [1, -inf, -inf, -inf, 5]
    assert problem.row_upper.tolist() == [inf, 3, 2, 4, 5]
    assert dense(problem.A).tolist() == [[1, 0], [0, 0], [0, 0], [0, -1], [0, 1]]


@pytest.mark.parametrize(
    ("bound", "lower", "upper"),
    [("x FREE", -inf, inf), ("x = -2", -2, -2), ("-inf <= x <= -1", -inf, -1), ("x >= -infinity", -inf, inf)],
)
def test_bounds(bound, lower, upper):
    problem = changed("x <= 4", bound)
    assert (problem.lower[0], problem.upper[0], problem.origin.warnings) == (lower, upper, ())


KEYWORDS = "st s.t. end END bounds bin gen Generals semi sos free min max subject lazy user integers S1"
ODD_NAMES = "e e1 E5x ee d1 info x[1,-2] x(a+b) x(1)(2) a/b x.1 ~r_5 x#1$a {q} Paris(x 茶"


@pytest.mark.parametrize("name", [*KEYWORDS.split(), *ODD_NAMES.split()])
def test_any_name_in_every_place(name):
    text = """Maximize
 N: N + 2 z + [ - N^2 ]/2 + 3 N
Subject To
 N: N + z <= 1
 N - z >= -2
 3 N = 0
Bounds
 N free
 z <= 1
 -1 <= z
Generals
 N z
Semi-Continuous
 N
SOS
 N: S1:: N:1 z:2
End
"""
    problem = read(text.replace("N", name))
    assert problem.variable_names == [name, "z"] and problem.origin.sos_names == (name,)
    assert numbers(problem) == numbers(read(text)) and problem.c.tolist() == [4, 2]
    assert problem.semicontinuous.tolist() == [0] and not problem.origin.warnings


@pytest.mark.parametrize("name", ["st", "gen", "end"])
def test_a_keyword_that_is_the_whole_objective(name):
    assert numbers(read(f"min\n{name}\nst\n{name} >= 1\nend"))[:2] == [[1], [[1]]]


def test_an_exponent_needs_digits():
    problem = changed("3 x + 5 y", "2e + 2e1x + 3 e1 + 4e-y")
    assert dict(zip(problem.variable_names, problem.c, strict=True)) == {"e": 6, "x": 20, "e1": 3, "y": -1}


def test_the_discrete_parts():
    problem = read(
        "min\n x + y + z + b\nst\n x >= 1\n on: b = 1 -> x + y <= 2\n b=0->1 <= z <= 3\n"
        "bounds\n 2 <= y <= 5\nbin\n b\ngen\n z y\nsemis\n y x\n"
        "sos\n a: S2 :: z:3 x:-1.5\n y : 2\n s1:: x:1 b:1\n empty: S1::\nend"
    )
    assert (problem.integers.tolist(), problem.semicontinuous.tolist()) == ([1, 2, 3], [0, 1])
    assert problem.indicators.tolist() == [[1, 3, 1], [2, 3, 0]] and problem.upper.tolist() == [
        inf,
        5,
        inf,
        1,
    ]
    sets = [(kind, list(members), list(weights)) for kind, members, weights in problem.sos]
    assert sets == [(2, [0, 1, 2], [-1.5, 2, 3]), (1, [0, 3], [1, 1])]
    assert problem.origin.sos_names == ("a", "set2")


@pytest.mark.parametrize("seed", range(30))
def test_line_breaks_and_comments_may_stand_between_any_tokens(seed):
    statements = (
        "max|o : 2 x - y + [ - 3 x ^ 2 + x * y ] / 2 + 1|st|a : - 1 <= 2 x + y <= 5|c : b = 1 -> x >= - 2"
    )
    statements += "|bounds|- inf <= x <= 4|y free|bin|b|sos|s : S1 :: x : 1 y : 2|end"
    rng = random.Random(seed)
    gaps = [" ", "\t", "\n", "\n\n  ", " \\ end\n"]
    lines = ["".join(word + rng.choice(gaps) for word in part.split()) for part in statements.split("|")]
    problem, plain = read("\n".join(lines)), read(statements.replace("|", "\n"))
    assert numbers(problem) == numbers(plain) and (problem.constant, len(problem.sos)) == (1, 1)
    assert dense(problem.hessian)[:2, :2].tolist() == [[-3, 0.5], [0.5, 0]]


@pytest.mark.parametrize(
    ("old", "new", "message", "holds"),
    [
        ("x <= 4", "x <= -4", "6: 'x' has a negative upper bound", lambda p: p.lower[0] == 0),
        ("x <= 4", "x <= 4\n x <= 5", "7: the upper bound of 'x' is given twice", lambda p: p.upper[0] == 5),
        (
            "x <= 4",
            "x <= 4\n x Free",
            "7: 'x' is Free just after",
            lambda p: (p.lower[0], p.upper[0]) == (-inf, 4),
        ),
        ("End", "Binary\n x y\nEnd", "8: the binary 'x' has bounds beyond", lambda p: all(p.upper == 1)),
        ("x <= 4", "X <= 4", "6: 'X' is in no row", lambda p: p.n == 3),
        ("y >= 6", "y + 1 >= 6", "4: the constant among the terms of row 'need'", lambda p: p.row_lower == 5),
        (">= 6", ">= 6\n need: x <= 9", "5: an earlier row .* 'need_1'", lambda p: p.m == 2),
        ("5 y", "[ y^2 ]", "2: these brackets have no / 2", lambda p: dense(p.hessian)[1, 1] == 2),
        ("End", "End\n\x01 y <= 1", "8: the text after End", lambda p: p.upper[1] == inf),
        ("x + 2 y", "2 (x + y)", r"4: '\(x' is read as the name", lambda p: p.n == 4),
        ("5 y", "y + nan", "2: 'nan' is read as the name", lambda p: p.n == 3),
        ("5 y", "y\u2013x", "2: 'y\u2013x' is read as the name", lambda p: p.n == 3),
        (">= 6", ">= 6\n x,y >= 0", "5: 'x,y' is read as the name", lambda p: p.n == 3),
        ("5 y", "5 y;", "2: 'y;' is read as the name", lambda p: p.n == 3),
        ("x + 2 y", "x/2 + y", "4: 'x/2' is read as the name", lambda p: p.n == 3),
    ],
    ids=range(15),
)
def test_warnings(old, new, message, holds):
    problem = changed(old, new)
    (warning,) = problem.origin.warnings
    assert re.match("p.lp:" + message, warning) and holds(problem)


def test_a_solve_passes_on_the_warnings_of_the_reader():
    assert "'(x' is read as the name" in qpsolve.solve(changed("x + 2 y", "2 (x + y)")).warnings[0]
    shown = cli(write("slip.lp", "min\n 2 (x + y)\nend\n"), "-q").stderr
    assert shown.count("'(x' is read as the name") == 1


def test_names_with_commas_and_strokes_are_no_slips():
    assert not changed("5 y", "5 y + x(1,2) + x[1,2] + km/h + a,b").origin.warnings


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [
        (">= 6", ">= 6 # hours", "a comment starts with a backslash"),
        (">= 6", ">= 6;", "no line ends with a semicolon"),
        (">= 6", ">= 2 y", "bring the variables to the left side"),
        (">= 6", ">= 6\n x, y >= 0", "bound each variable on a line of its own"),
        (">= 6", ">= 13/2", "write a fraction as a decimal number"),
        (">= 6", "!= 6", "there is no comparison for 'not equal'"),
        ("x + 2 y", "2(x+y)", "multiply the parentheses out"),
        ("need:", "need: b = 1 =>", "an indicator is written b = 1 -> row"),
        ("need:", "need: b ->", "an indicator is written b = 1 -> row"),
        ("\n cost:", " z =", "the objective's name is followed by a colon"),
        (" cost:", " cost =", "the objective's name is followed by a colon"),
        (" cost:", " total cost:", "a name has no blanks"),
        ("x <= 4", "free x", "a free variable is written 'x free', under Bounds"),
        ("x <= 4", "x + y <= 4", "a row belongs under Subject To"),
        ("Subject To", "Subjet To", "did you mean 'subject to'?"),
        ("Subject To", "Constraints", "the rows follow Subject To"),
        ("Bounds\n x <= 4", "Generl\n x", "did you mean 'general'?"),
        ("Bounds\n x <= 4", "Free\n x", "a free variable is written 'x free', under Bounds"),
        ("need: x + 2 y", "need: b = 1 -> x y", ""),
        ("x + 2 y >= 6", "x y >= 1e3 \\ # a, b;", ""),
        ("x <= 4", "2 x <= inf", ""),
    ],
)
def test_advice_on_slips(old, new, advice):
    with pytest.raises(InputError) as refusal:
        changed(old, new)
    assert re.fullmatch(r"(expected|'\S+' is not a number).*", refusal.value.cause)
    assert refusal.value.cause.partition("; ")[2] == advice


def test_typographic_signs():
    problem = changed("x + 2 y >= 6", "\u2212\u221e \u2264 x \u2013 2e\u20131 y \u2264 \u20136")
    assert (dense(problem.A).tolist(), *problem.row_lower, *problem.row_upper) == ([[1, -0.2]], -inf, -6)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("End\n", "", "6: the file ends without End"),
        (" 4\nEnd\n", "", "6: the file ends where a number should follow"),
        ("+ 5 y", "5 y", "2: expected a sign or the next section, such as Subject To, not '5'"),
        ("Subject To", "Subject", "3: expected a sign or the next section, .* not 'Subject'"),
        ("5 y", "5,5 y", "2: '5,5' is not a number: write a decimal point"),
        ("5 y", "1/2y", "2: '1/2y' is not a number"),
        ("5 y", "y / 2", "2: expected a sign .* not '/'"),
        ("5 y", "1e999 y", "2: the coefficient '1e999' is infinite"),
        ("5 y", "1e308 + 1e308", "3: the sum of the constants is infinite"),
        ("5 y", "y^2", r"2: '\^' after a variable must stand within"),
        ("5 y", "[ y^3 ]/2", "2: expected the power 2, not '3'"),
        ("5 y", "[ y^2 ]/4", "2: expected 2 after ] /, not '4'"),
        ("5 y", "[ y^2 + x ]/2", r"2: expected \^ 2 or \* and a variable"),
        ("5 y", "[ y^2", "3: expected a sign or ], not 'Subject'"),
        ("2 y", "[ y^2 ]", "4: the row 'need' is quadratic"),
        ("2 y", "x * y", "4: the row 'need' is quadratic"),
        ("+ 2 y", "y", "4: expected a sign or a comparison, not 'y'"),
        ("2 y", "\x1b", r"4: expected a variable, not '\\x1b'"),
        (">= 6", ">= y", "4: expected a number, not 'y'"),
        (">= 6", ">= 6 y\n - x <= 1", "4: expected the end of the row, .* not 'y'"),
        (">= 6", ">= 6 + y\n - x <= 1", r"4: expected the end of the row, .* not '\+'"),
        (">= 6", ">= 6\n <= 9", "5: expected a new row"),
        (">= 6", ">= 6;", "4: '6;' is not a number"),
        (">= 6", "<> 6", "4: expected a number, not '>'"),
        ("need:", "need: 1 <=", "4: at '>=': a range has two"),
        ("need:", "need: y = 1 ->", "4: the indicator 'y' is not binary"),
        ("6\n", "6\n b = 2 -> x <= 1\nBinary b\n", "5: the value of the indicator 'b' is neither"),
        ("x <= 4", "2 x <= 4", "6: expected a comparison, since a bound has no coefficient, not 'x'"),
        ("x <= 4", "x + y <= 4", "6: expected a comparison or 'free' after 'x'"),
        ("End", "Genrals\n x\nEnd", "7: .* 'Genrals' in Bounds; did you mean 'generals'"),
        ("End", "Generals\n x\nBinarys\n y\nEnd", "9: 'Binarys' is neither a section nor a variable"),
        ("End", "Generals\n x 1\nEnd", "8: expected a variable, not '1'"),
        ("End", "SOS\n s: S3:: x:1\nEnd", "8: expected S1:: or S2::, .* not 'S3'"),
        ("End", "SOS\n s: S1:: x:1\n x:2\nEnd", "9: 'x' is in this set twice"),
        ("End", "SOS\n s: S2:: x:1 y:1\nEnd", "8: 'y' has the weight of another member"),
        ("End", "SOS\n s: S2:: x:inf\nEnd", "8: the weight of 'x' is infinite"),
        ("End", "Maximize\n y\nEnd", "7: 'Maximize' opens a second objective"),
        ("End", "End\nGenerals\n x", "8: the model goes on after End, with 'Generals'"),
        (">= 6", ">= 6\nend\n + x <= 1", r"6: the model goes on after End, with '\+'"),
        ("End", "Semi Integer\n x\nEnd", "7: there is no section for semi-integers"),
        ("End", "st\n y <= 1\nEnd", "7: 'st' opens the rows"),
        ("End", "General Constraints\n g: y = ABS ( x )\nEnd", "7: .* no general constraints"),
        ("Minimize", "Minimize multi-objectives", "1: .* several objectives"),
        ("5 y", "y" * 1_000_001, "2: a word is longer than the limit"),
        (PLAIN, "min\nend\n", "2: the file has no variables"),
        (PLAIN, "/* a model */\nmax: 3x + 2y;\nc1: x + y <= 4;\n", "2: .* in lp_solve's format"),
        (PLAIN, "var x;\nmaximize gain: x;\n", "1: .* an AMPL or MathProg model"),
        (PLAIN, "Begin\n Maximize\nEnd\n", "1: .* an option file"),
    ],
    ids=range(48),
)
def test_refusals_name_file_line_and_word(old, new, message):
    with pytest.raises(InputError, match=r"p\.lp:" + message):
        changed(old, new)


def test_a_file_that_is_cut_short_anywhere_is_refused():
    for size in range(len(PLAIN) - 1):
        with pytest.raises(InputError):
            read(PLAIN[:size])


def test_the_flags_for_mps_are_refused():
    with pytest.raises(InputError, match="--objective is for MPS files, and this is in LP format"):
        qpsolve.read(write("p", PLAIN), objective="cost")


def test_an_mps_file_whose_title_begins_like_lp_format():
    text = "Minimum cost flow\nNAME T\nROWS\n N c\nCOLUMNS\n x c 2\nENDATA\n"
    assert read(text).c.tolist() == [2]
    with pytest.raises(InputError, match=":6: the row 'd' is not declared"):
        read(text.replace("x c", "x d"))


@pytest.mark.parametrize("term", ["+a(", "+x\n", "\\\n", "+[x^2]/2", "+x(((((((("])
def test_time_is_linear(term):
    began = time.process_time()
    assert read(f"min x {term * 50_000}\nend").n <= 2
    assert time.process_time() - began < 5  # a quadratic reader would take minutes
