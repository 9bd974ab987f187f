import numpy as np
import pytest

from qpsolve import InputError, read, solve
from qpsolve.model.matrices import dense
from tests.support import cli, write

LP = """E04MFA Example Program Data
 2 1            :Values of N and NCLIN
 1.0, 2.0D0     :End of CVEC
 2*1.0          :End of matrix A

 0 0
 1              :End of BL
 3*1.0E+25      :End of BU
 5 6            :End of X
"""
SPARSE = """E04NKF Example Program Data
 2 2
 4 1 0 'C' 4
 'MY LP' ' ' ' ' ' ' ' '
 'a b' 'y' 'cost' 'need'
 1.0 1 1
 1.0 2 1
 1.0 2 2
 2.0 1 2
 0 0 -1e25 1
 4*1e25
 3 0
 5 6
"""


def data(text, **keywords):
    return read(write("d", text), **keywords)


@pytest.mark.parametrize(
    ("text", "routine"), [(LP, "e04mff"), (LP.replace("MFA", "mgf"), "e04mff"), (SPARSE, "e04nkf")]
)
def test_the_title_implies_the_routine_and_the_file_gives_the_start(text, routine):
    problem = data(text)
    assert (problem.c.tolist(), dense(problem.A).tolist()) == ([1, 2], [[1, 1]])
    result = solve(problem)
    assert (result.routine, result.objective) == (routine, pytest.approx(1))
    assert solve(problem, ["Itns 0"]).x.tolist() == [5, 6]


@pytest.mark.parametrize(
    ("title", "routine"),
    [
        ("E04NGF", "e04nff"),
        ("E04NDF", "e04ncf"),
        ("E04NLF", "e04nkf"),
        ("H02CFF", "h02cef"),
        ("E04NKA", "e04nkf"),
    ],
)
def test_the_titles_of_the_option_file_examples(title, routine):
    bodies = {"e04nff": LP + "1 0\n0 1\n", "e04ncf": "E04NCF\n1 1 0\n1\n2\n0\n9\n0\n"}
    assert solve(data(title + bodies.get(routine, SPARSE)[6:])).routine == routine


def test_a_sparse_warm_start_has_states_for_the_rows():
    text = SPARSE.replace("'C'", "'W'").replace(" 3 0\n 5 6", " 3 0 3 0\n 1 0 1 1")
    result = solve(data(text))
    assert (result.iterations, result.states) == (0, ["BS", "LL", "LL"])


def test_integers_are_listed_by_number_or_name_in_branching_order():
    assert data(SPARSE, integers="y, 1").integers.tolist() == [1, 0]


def test_flags_for_mps_files_are_refused():
    with pytest.raises(InputError, match="d: --objective-rhs is for MPS files, and this is a NAG data file"):
        data(LP, objective_rhs="add")
    with pytest.raises(InputError, match="--rhs is for MPS files, and there is no problem file"):
        read(observations=write("o", "a,y\n1,2\n"), rhs="b")


def test_sparse_names():
    problem = data(SPARSE)
    assert (problem.name, problem.variable_names, problem.constraint_names) == (
        "MY LP",
        ["a b", "y"],
        ["need"],
    )


def test_only_the_upper_triangle_of_h_counts():
    assert data(LP.replace("MFA", "NFF") + "2 1\n9 3\n").hessian.tolist() == [[2, 1], [1, 3]]


THREE = "E04NGF Example Program Data\n3 0\n0 0 0\n3*0\n3*1\n3*0\n"


@pytest.mark.parametrize(
    "triangle",
    [
        " 'U' :End of UPLO\n 9 1 2\n 8 3\n 7 :End of matrix H\n",
        "\n'L'\n9\n1 8\n2 3 7\n",
        "l\n9, 1, 8, 2, 3, 7\n",
    ],
)
def test_h_may_be_one_triangle_by_rows(triangle):
    assert data(THREE + triangle).hessian.tolist() == [[9, 1, 2], [1, 8, 3], [2, 3, 7]]


def test_a_block_of_options_may_follow_and_gives_way_to_the_callers():
    text = LP + "Begin\n Iteration Limit 0\nEnd\n"
    run = cli(write("d", text))
    assert run.exit_code == 5 and "Iteration Limit 0" in run.stdout
    assert cli("d", "-s", "Itns 9").exit_code == 0


@pytest.mark.parametrize(
    ("name", "items", "x"),
    [
        ("LS1", "1 0\n0 2\n3 4\n", [3, 2]),
        ("LS2", "1 0\n1 0\n0 2\n3 4\n", [2, 2]),
        ("LS3", "1 0\n7 2\n3 4\n", [3, 2]),
        ("QP2", "-1 -4\n1 0\n7 2\n", [1, 2]),
        ("QP4", "-1 -4\n1 0\n7 2\n", [1, 1]),
    ],
)
def test_the_problem_type_decides_what_an_e04ncf_file_holds(name, items, x):
    write("d", f"E04NCF data\n2 2 0\n{items}2*-9\n2*9\n0 0\n")
    run = cli("d", "-s", f"Problem Type {name}", "--solution", "-")
    assert np.array(run.stdout.split()[1::2], float) == pytest.approx(x)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LP.replace(" 5 6            :End of X\n", ""), "d:8: the file ends in X, after 0 of its 2 values"),
        (LP.replace("2*1.0", "1.0"), "d:4: A stops after 1 of its 2 values"),
        (LP.replace("2.0D0", "2 3"), "d:3: CVEC has more than its 2 values"),
        (LP.replace("2.0D0", "NaN"), "d:3: 'NaN' in CVEC is not a number"),
        (LP.replace("1.0, 2", "1.0,, 2"), "d:3: CVEC has an empty value"),
        (LP.replace(" 2 1 ", " 0 1 "), "d:2: N must be a whole number at least 1"),
        (LP.replace(" 2 1 ", " 2000000000 1 "), "above the limit"),
        (LP + "1 2\n", "d:10: numbers are left over"),
        (THREE + "'X'\n6*1\n", "d:7: expected H, or before it UPLO, which is 'U' or 'L', not 'X'"),
        (THREE + "'L'\n5*1\n", "d:8: the file ends in the lower triangle of H, after 5 of its 6"),
        (THREE + "'U'\n3*1\n3*1\n3*1\n", "d:10: numbers are left over"),
        (SPARSE.replace("2.0 1 2", "2.0 3 2"), "d:9: the row must be a whole number from 1 to 2"),
        (SPARSE.replace("2.0 1 2", "2.0 2 2"), "d:9: A has a second element"),
        (SPARSE.replace("-1e25", "0"), "row IOBJ = 1 must be free"),
        (SPARSE.replace("4 1 0", "4 1 2"), "--hessian"),
    ],
    ids=range(15),
)
def test_mistakes(text, message):
    with pytest.raises(InputError, match=message):
        data(text)
