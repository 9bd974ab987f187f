"""A reference outlives a better method, and still catches a change to the problem."""

import pytest

import qpsolve
from tests.regression.test_compare import changed, compared
from tests.support import cli, printed, write


def choice(c=(1, 1), row=(1, 1)):
    """Either variable alone is an optimum."""
    return qpsolve.Problem(c, [row], lower=0, upper=1, row_lower=1, integers=[0, 1])


def tables(first, second, outcome="Optimal IQP", count=" and 1 nodes", objective="1.000000"):
    return (
        f"Variable State Value Lower Bound Upper Bound Lagr Mult Residual\n{first}\n{second}\n"
        f"Exit E04NKF - {outcome} solution.\nFinal QP objective value = {objective}\n"
        f"Exit from QP problem after 1 iterations{count}.\n"
    )


def continuous(first, second, outcome="Optimal QP"):
    return tables(first, second, outcome, count="")


def expecting(reference, problem, *flags):
    qpsolve.write(problem, "problem.mps")
    return cli("problem.mps", "-q", "--expect", write("problem.r", reference), *flags)


def test_another_integer_optimum_matches_unless_the_log_counts():
    one = tables("a EQ 1.00000 . 1.0000 1.000 .", "b EQ 0.00000 . 1.0000 1.000 .")
    other = tables("a EQ 0.00000 . 1.0000 1.000 .", "b EQ 1.00000 . 1.0000 1.000 .")
    comparison = compared(one, other)
    assert comparison.matches and "integer points differ" in comparison.notes[0]
    assert "variable 'a', value: expected 1.00000, got 0.00000" in compared(one, other, log=True).differences
    for old, new, line in [
        ("= 1.000000", "= 1.000001", "objective: expected 1.000000, got 1.000001"),
        (". 1.0000", ". 2.0000", "variable 'a', upper bound: expected 1.0000, got 2.0000"),
    ]:
        assert compared(one, changed(old, new, other)).differences == [line]
    assert not compared(one, changed("Optimal IQP solution", "Too many nodes", other)).matches
    assert not compared(one, changed("1.000 .", "2.000 .", one)).matches


@pytest.mark.parametrize("x", [(1, 0), (0, 1)])
def test_a_run_accepts_either_integer_optimum(x):
    reference = "Optimal Integer Value is = 0.10000000E+01\nX(1) = {}.00\nX(2) = {}.00\n".format(*x)
    assert expecting(reference, choice()).exit_code == 0


@pytest.mark.parametrize(
    "choice",
    [
        "Bounds\n 5 <= x <= {most}\n 5 <= y <= 9\nSemi\n x y",
        " on: b = 1 -> y <= 0\n off: b = 0 -> x <= 0\nBounds\n x <= {most}\nBinary\n b",
    ],
)
def test_a_run_accepts_another_choice_of_a_disjunction(choice):
    model = "Minimize\n x + y\nSubject To\n x + y >= 5\n" + choice + "\nEnd\n"
    is_on = "b 1\n" * ("Binary" in choice)
    reference = cli(write("a.lp", model.format(most=9)), "--start", write("x", f"x 5\ny 0\n{is_on}")).stdout
    flags = "--start", write("y", "x 0\ny 5\n"), "-q", "--expect", write("a.r", reference)
    run = cli("a.lp", *flags)
    assert run.exit_code == 0 and "points differ" in run.output
    assert cli(write("b.lp", model.format(most=4)), *flags).exit_code == 1


def test_a_change_that_moves_x_and_keeps_the_objective_is_caught():
    reference = printed(choice((1, 2)))[1]
    run = expecting(reference, choice((2, 1)))
    assert run.exit_code == 1 and "it has the objective 2, not 1" in run.stderr
    run = expecting(reference, choice(row=(0.25, 1)))
    assert run.exit_code == 1 and "it violates constraint" in run.stderr


@pytest.mark.parametrize(
    ("cost", "shown", "exit_code"),
    [
        (1257.6995, "1257.699", 0),
        (1257.6995, "1257.700", 0),
        (1257.6995, "1257.701", 1),
        (1257.6994, "1257.700", 1),
        (1257.6996, "1257.699", 1),
    ],
)
def test_an_objective_on_a_rounding_boundary(cost, shown, exit_code):
    reference = changed("1257.699", shown, printed(qpsolve.Problem([1257.699], lower=1, upper=2))[1])
    assert expecting(reference, qpsolve.Problem([cost], lower=1, upper=2)).exit_code == exit_code
    assert cli("batch", "problem.mps", "--check").exit_code == exit_code


@pytest.mark.parametrize("backend", ["dense", "sparse"])
@pytest.mark.parametrize(("shown", "exit_code"), [("0.123456", 0), ("0.123457", 0), ("0.123458", 1)])
def test_a_row_on_a_rounding_boundary(backend, shown, exit_code):
    problem = qpsolve.Problem([1], [[0.1234565]], lower=1, upper=2, row_upper=9)
    qpsolve.write(problem, "problem.mps")
    text = cli("problem.mps", "--backend", backend).stdout.replace("0.123457", "0.123456")
    assert expecting(changed("0.123456", shown, text), problem, "--backend", backend).exit_code == exit_code


def test_a_name_that_ends_like_a_key():
    plain = continuous("p I LL 0.00000 . 1.0000 1.000 .", "p LL 0.00000 . 1.0000 . .")
    keyed = changed("p I LL", "p I A LL", plain)
    assert compared(plain, keyed).matches and compared(keyed, plain).matches


@pytest.mark.parametrize(("multiplier", "matches"), [("5.000E-09", True), ("5.000E-06", False)])
def test_a_multiplier_of_noise_holds_no_value(multiplier, matches):
    held = "a LL 1.00000 1.0000 2.0000 100.0 ."
    one = continuous(held, f"b LL 0.00000 . 9.0000 {multiplier} .", "Weak QP")
    other = continuous(held, "b SBS 4.00000 . 9.0000 . 4.000", "Weak QP")
    assert compared(one, other).matches == matches


@pytest.mark.parametrize(
    ("old", "new", "matches"),
    [
        ("6.9200E-06", "6.9197E-06", True),
        ("6.9200E-06", "7.9200E-06", False),
        ("EQ 1.000000E-04", "EQ 1.000001E-04", True),
        ("EQ 1.000000E-04", "EQ 1.001000E-04", False),
    ],
)
def test_digits_beyond_the_accuracy_of_the_point(old, new, matches):
    rows = "a BS 2.22018 . 2.2202 . 6.9200E-06\nb BS 889506. . None . 8.8951E+05"
    text = continuous(rows, "c EQ 1.000000E-04 1.00000E-04 1.00000E-04 1.000 .")
    assert compared(text, changed(old, new, text)).matches == matches


@pytest.mark.parametrize(
    ("state", "value", "matches"),
    [("D BS", "1.249890E-02", True), ("D BS", "1.249888E-02", False), ("LL", "1.249890E-02", False)],
)
def test_a_qp_may_drift_only_with_its_states(state, value, matches):
    one = continuous("a LL 30.0000 30.000 None . .", "b SBS 1.249891E-02 None None .")
    other = continuous(f"a {state} 30.0000 30.000 None . .", f"b SBS {value} None None .")
    assert compared(one, other).matches == matches
