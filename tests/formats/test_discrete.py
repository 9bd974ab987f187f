"""Semi-continuous variables, sets and indicators in MPS, and round trips through both formats."""

import io

import numpy as np
import pytest

import qpsolve
from qpsolve import InputError
from qpsolve.model.matrices import dense
from tests.support import read_text

inf = np.inf
PLAIN = """NAME T
ROWS
 G first
 N cost
 L second
COLUMNS
 x cost 1 first 1
 x second 1
 y cost 2
 S1 second 1
BOUNDS
 BV B S1
ENDATA
"""
NAMES = [
    *"x e1 E end st bin free S1 S2 SOS inf nan 2nd .5 x[1] x(1)".split(),
    *"a-b a_b a+b a:b é 茶 /a (a obj r_lo r IF".split(),
    *("a b", "\\", "'MARKER'", "$x", "*", "tab\t", "n" * 300, "n" * 301),
]


def ending_with(text):
    return read_text(PLAIN.replace("ENDATA", text + "\nENDATA"))


def sets_of(problem):
    return [(kind, list(members), list(weights)) for kind, members, weights in problem.sos]


@pytest.mark.parametrize(
    ("lines", "lower", "upper", "integers"),
    [
        (" SC B x 5", 0, 5, [2]),
        (" SC x 5\n LO B x 2", 2, 5, [2]),
        (" LO B x 2\n SI B x 5", 2, 5, [0, 2]),
        (" SC B x 1e30", 0, inf, [2]),
        (" SC B x", 0, inf, [2]),
        (" LO B x -3\n SC B x -1", -3, -1, [2]),
    ],
)
def test_semicontinuous_bounds(lines, lower, upper, integers):
    problem = ending_with(lines)
    assert (problem.lower[0], problem.upper[0], list(problem.integers)) == (lower, upper, integers)
    assert list(problem.semicontinuous) == [0] and not problem.origin.warnings


def test_a_semicontinuous_bound_of_zero_gets_a_warning():
    assert ":13: the semi-continuous 'x' has the upper bound 0" in ending_with(" SC B x 0").origin.warnings[0]


@pytest.mark.parametrize(
    "section",
    [
        " S2 a\n    y 2\n    x 1\n    S1 3\n S1 b\n    x 1",
        " S2 SOS a 7\n    a x 1\n    a y 2\n    a S1 3\n S1 SOS b 8\n    b x 1",
        " s2 a 7\n x:1\n y:2\n S1:3\n s1 SOS b\n x 1 $ a comment",
        " S2 a\n    x\n    y\n    S1\n S1 b\n    x",
        " S2 a\n S1 b\n a x 1\n b x 1\n a y 2\n a S1 3",
    ],
)
def test_sets(section):
    problem = ending_with("SOS\n" + section)
    assert sets_of(problem) == [(2, [0, 1, 2], [1, 2, 3]), (1, [0], [1])]
    assert problem.origin.sos_names == ("a", "b") and not problem.origin.warnings


@pytest.mark.parametrize(
    "section", [" S2\n   x 1\n S1\n   y 1", " S2 SOS s1 1\n    s1 x 1\n S1 SOS S2 1\n    S2 y 1"]
)
def test_sets_without_names_or_named_like_their_kinds(section):
    assert sets_of(ending_with("SOS\n" + section)) == [(2, [0], [1]), (1, [1], [1])]


@pytest.mark.parametrize(("opening", "kind", "warnings"), [(" S2 first", 2, 0), (" S2", 2, 0), (" m", 1, 1)])
def test_sets_between_markers(opening, kind, warnings):
    text = PLAIN.replace(" x cost", f"{opening} 'MARKER' 'SOSORG'\n x cost")
    problem = read_text(text.replace(" S1 second", " m 'MARKER' 'SOSEND'\n S1 second"))
    assert sets_of(problem) == [(kind, [0, 1], [1, 2])] and len(problem.origin.warnings) == warnings
    assert list(problem.integers) == [2]


def test_indicators_count_rows_without_the_objective():
    problem = ending_with("INDICATORS\n IF second S1 0\n if first S1 1")
    assert problem.indicators.tolist() == [[1, 2, 0], [0, 2, 1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("SOS\n x 1", ":14: expected S1 or S2, which opens a set"),
        ("SOS\n S1 a\n z 1", ":15: the column 'z' is not declared"),
        ("SOS\n S1 a\n x 1\n S3 b", ":16: the column 'S3' is not declared"),
        ("SOS\n S1 a\n b x 1", ":15: expected a column and its weight"),
        ("SOS\n S1 a\n x one", ":15: 'one' is not a number"),
        ("SOS\n S2 a x 1", ":14: expected S1 or S2, the set's name"),
        ("SOS\n S1 a\n x 1\n x 2", ":16: 'x' is in this set twice"),
        ("SOS\n S2 a\n x 1\n y 1", ":16: 'y' has the weight of another"),
        ("INDICATORS\n IF first S1", ":14: expected IF, a row, a binary and its value"),
        ("INDICATORS\n IF frist S1 1", ":14: the row 'frist' is not declared"),
        ("INDICATORS\n IF cost S1 1", ":14: the objective 'cost' cannot have an indicator"),
        ("INDICATORS\n IF first x 1", ":14: the indicator 'x' is not binary"),
        ("INDICATORS\n IF first S1 2", ":14: the value of the indicator 'S1'"),
        ("COLUMNS\n m 'MARKER' 'SOSORG'", ":14: the marker 'SOSORG' has no 'SOSEND'"),
        ("COLUMNS\n m 'MARKER' 'SOSEND'", ":14: the marker 'SOSEND' has no 'SOSORG'"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        ending_with(text)


def arbitrary(seed):
    """Of every kind of bound, number and name. Its ranges are such that MPS holds them exactly."""
    rng = np.random.default_rng(seed)
    n, m = rng.integers(2, 12), rng.integers(0, 7)

    def numbers(*shape):
        values = rng.normal(size=shape) * 10.0 ** rng.choice([0, 0, 3, -7, 25, -300], shape)
        return np.where(
            rng.random(shape) < 0.4, 0, np.where(rng.random(shape) < 0.3, np.sign(values), values)
        )

    lower, upper = np.sort(rng.choice([-inf, -2.5, -1, 0, 0, 1, 7, inf], (2, n + m)), axis=0)
    lower[lower == inf], upper[upper == -inf] = 0, -1
    lower[0], upper[0] = rng.choice([0, 0, 1]), 1
    triangle = np.triu(numbers(n, n))
    members = [rng.permutation(n)[: rng.integers(1, n)] for _ in range(rng.integers(3))]
    return qpsolve.Problem(
        numbers(n),
        numbers(m, n),
        lower=lower[:n],
        upper=upper[:n],
        row_lower=lower[n:],
        row_upper=upper[n:],
        hessian=triangle + triangle.T if seed % 3 == 0 else None,
        integers=np.r_[True, rng.random(n - 1) < 0.3],
        semicontinuous=np.r_[False, rng.random(n - 1) < 0.2],
        sos=[(int(rng.integers(1, 3)), set_, rng.normal(size=len(set_))) for set_ in members],
        indicators=[(i, 0, rng.integers(2)) for i in range(m) if rng.random() < 0.2],
        constant=numbers(1)[0],
        maximize=seed % 2,
        variable_names=rng.permutation(NAMES)[:n].tolist(),
        constraint_names=rng.permutation(NAMES)[:m].tolist(),
    )


def content(problem):
    """Without names, and with each side of a row by itself."""
    conditions = {i: (j, value) for i, j, value in problem.indicators.tolist()}
    rows = [
        (row, conditions.get(i), sign, side)
        for i, row in enumerate(dense(problem.A).tolist())
        for sign, side in ((">=", problem.row_lower[i]), ("<=", problem.row_upper[i]))
        if np.isfinite(side)
    ]
    hessian = np.zeros((problem.n,) * 2) if problem.hessian is None else dense(problem.hessian)
    arrays = problem.c, hessian, problem.lower, problem.upper, problem.integers, problem.semicontinuous
    return [array.tolist() for array in arrays], rows, sets_of(problem), problem.constant, problem.maximize


@pytest.mark.parametrize("format", ["lp", "mps"])
def test_round_trips(format):
    for seed in range(120):
        problem = arbitrary(seed)
        warnings = qpsolve.write(problem, text := io.StringIO(), format=format)
        back = read_text(text.getvalue())
        assert content(back) == content(problem), seed
        assert back.variable_names == problem.variable_names or "had to be changed" in warnings[0]
        assert back.m == problem.m or any("split into two rows" in warning for warning in warnings)
        assert format == "mps" or all("it is created" in warning for warning in back.origin.warnings)


def test_a_row_with_two_indicators_is_written_twice_in_lp_format():
    problem = qpsolve.Problem(
        [1, 1], [[1, 2]], lower=0, upper=1, row_upper=1, integers=[0, 1], indicators=[(0, 0, 1), (0, 1, 0)]
    )
    assert qpsolve.write(problem, "p.lp") == ["a row with several indicators is written once for each"]
    back = qpsolve.read("p.lp")
    assert back.indicators.tolist() == [[0, 0, 1], [1, 1, 0]] and dense(back.A).tolist() == [[1, 2]] * 2
