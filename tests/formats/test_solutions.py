"""Other solvers' solution files as starts."""

import shutil
import subprocess

import pytest

import qpsolve
from tests.formats.test_lp_interchange import with_highs, with_scip
from tests.support import DIET, write

OPTIMUM = [4, 0, 0, 4.5, 2, 0]
HIGHS = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 92.5\n"
CBC = "Optimal - objective value 92.50000000\n"


def start_from(text):
    return qpsolve.read_start(write("s", text), qpsolve.read(DIET))


def values_in(path):
    return qpsolve.read_start(path, qpsolve.read(DIET)).x


@pytest.mark.parametrize(
    "text",
    [
        HIGHS + "# Columns -3 sparse\noats 4 0\nmilk 4.5 3\npie 2 4\n",
        "solution status: optimal solution found\nobjective value: 92.5\n"
        "pie 2 \t(obj:20)\noats   4 \t(obj:3)\nmilk 4.5 \t(obj:9)\n",
        "=obj= 92.5\noats 4\nmilk 4.5\npie 2\n",
        CBC + "      0 oats  4  -3.1875\n**    3 milk 4.5 0\n      4 pie 2 -3.625\n",
        CBC + "0 energy 2000 0\n1 protein 60 0\n2 calcium 1334.5 0\n0 oats 4 0\n3 milk 4.5 0\n4 pie 2 0\n",
    ],
)
def test_a_variable_that_is_left_out_is_zero(text):
    for saved in text, text.replace("\n", "\r\n").encode("utf-16"):
        start = start_from(saved)
        assert start.x.tolist() == OPTIMUM and not start.warnings and start.is_left_out is None


@pytest.mark.parametrize(
    "text",
    [
        HIGHS + "# Columns 3\noats 4\nmilk 4.5\npie 2\n# Rows 0\n",
        "Columns\nIndex Status Lower Upper Primal Dual Name\n"
        "0 UB 0 4 4 -3 oats\n1 BS 0 8 4.5 0 milk\n2 UB 0 2 2 -3 pie\nRows\n",
        "name,solution\noats,4\nmilk,4.5\npie,2\n",
    ],
)
def test_in_a_style_that_lists_zeros_it_is_not_given(text):
    start = start_from(text)
    assert start.x.tolist() == OPTIMUM and start.is_left_out.tolist() == [value == 0 for value in OPTIMUM]


def test_the_solution_of_a_smaller_model_is_completed():
    problem = qpsolve.Problem([1, 1], [[1, 1]], row_lower=3, lower=0, upper=2, integers=[0, 1])
    dense, sparse = (
        qpsolve.solve(problem, start=qpsolve.read_start(write("s", HIGHS + columns), problem))
        for columns in ("# Columns 1\nx1 1\n", "# Columns -1\nx1 1 0\n")
    )
    assert dense.x.tolist() == [1, 2] and not dense.warnings
    assert "the start gives no feasible point" in sparse.warnings[0]


def test_a_solution_of_zeros_has_no_lines():
    assert start_from("objective value: 0\n").x.tolist() == [0] * 6


def test_the_variables_that_a_solver_added_get_a_warning():
    start = start_from("objective value: 1\noats 4 (obj:3)\nindslack_a 15 (obj:0)\n")
    assert start.warnings == ("s:3: the problem lacks 1 name of this solution, such as 'indslack_a'",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Model status\nInfeasible\n\n# Primal solution values\nNone\n", "s:5: .* holds no values"),
        ("solution status: infeasible\nno solution available\n", "s:2: .* holds no values"),
        (HIGHS + "# Columns 6\noats 4\n", "s:8: the file ends before its last column"),
        (HIGHS + "# Columns 2\noats 4\n# Rows 1\n", "s:9: expected one of 2 columns"),
        ("objective value: 1\noats +infinity (obj:3)\n", "s:2: the value .* of 'oats' is infinite"),
        ("objective value: 1\noats 1\noats 2\n", "s:3: 'oats' already has a value on line 2"),
        ("6 3 : Number of columns and rows for primal or dual solution\nT Primal\n", "HiGHS's old raw style"),
        ("c Problem: diet\nc Rows: 4\n", "s: this solution is in a style of GLPK"),
        ("Problem: diet\nRows: 4\n", "s: this solution is in a style of GLPK"),
        (CBC + "0 oats 4\n", "s:2: expected an index, a name"),
        (CBC + "0 oat 4 0\n", "s:2: the problem has no variable of this solution, .* did you mean 'oats'"),
    ],
)
def test_mistakes(text, message):
    with pytest.raises(qpsolve.InputError, match=message):
        start_from(text)


@pytest.mark.parametrize("style", [0, 1, 4], ids=["raw", "pretty", "sparse"])
def test_highs(style):
    highs = with_highs(str(DIET))
    highs.run()
    highs.writeSolution("s", style)
    assert values_in("s") == pytest.approx(OPTIMUM)


def test_scip():
    model = with_scip(str(DIET))
    model.optimize()
    model.writeBestSol("s")
    assert values_in("s") == pytest.approx(OPTIMUM)


@pytest.mark.skipif(not shutil.which("cbc"), reason="cbc is not installed")
@pytest.mark.parametrize("style", ["normal", "rows", "all", "csv"])
def test_cbc(style):
    subprocess.run(["cbc", DIET, "solve", "printi", style, "solu", "s"], check=True, capture_output=True)
    assert values_in("s") == pytest.approx(OPTIMUM)
