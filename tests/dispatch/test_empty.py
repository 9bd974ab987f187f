"""Problems without variables."""

import io
import json

import numpy as np
import pytest
import scipy.sparse

import qpsolve
from qpsolve import Problem, Solver, solve
from qpsolve.formats.results import write_json
from qpsolve.linalg.csc import SparseMatrix

NO_COLUMNS = [np.zeros((2, 0)), [[], []], SparseMatrix.zeros(2, 0), scipy.sparse.csr_array((2, 0))]
WAYS = [{}, {"backend": "dense"}, {"backend": "sparse"}]
WAYS += [{"routine": name} for name in ("e04mff", "e04nff", "e04ncf", "e04nkf", "h02cef")]


@pytest.mark.parametrize("A", NO_COLUMNS)
@pytest.mark.parametrize(("c", "status"), [([], "optimal"), (None, "feasible")])
def test_the_objective_is_the_constant(A, c, status):
    result = solve(Problem(c, A, row_lower=[-1, 0], row_upper=[None, 0], constant=3, maximize=True))
    assert (result.status, result.objective, result.is_feasible) == (status, 3, True)
    assert result.x.shape == (0,)
    assert result.row_values.tolist() == result.row_multipliers.tolist() == [0, 0]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    ("rows", "farkas"),
    [
        ({}, None),
        ({"A": [[], []], "row_upper": 1}, None),
        ({"A": [[], []], "row_lower": [-1, 2]}, [0, 1]),
        ({"A": [[], []], "row_upper": [-2, 0]}, [-1, 0]),
    ],
)
def test_every_way_gives_a_printout_and_json(way, rows, farkas):
    printout = io.StringIO()
    outputs = {"printout": printout, "monitoring": io.StringIO(), "explain": True, "ranging": True}
    result = solve(Problem([], constant=2, **rows), {"Print Level": 30}, **outputs, **way)
    assert result.status == ("optimal" if farkas is None else "infeasible")
    assert farkas == (None if result.farkas is None else result.farkas.tolist())
    assert "Exit" in printout.getvalue()
    text = io.StringIO()
    write_json(result, text)
    assert json.loads(text.getvalue())["objective"] == (2 if farkas is None else None)


@pytest.mark.parametrize("way", WAYS[:3])
@pytest.mark.parametrize(
    ("term", "objective"),
    [
        ({"hessian": np.zeros((0, 0))}, 0),
        ({"c": [], "hessian": lambda x: x}, 0),
        ({"data": [[], []], "observations": [3, 4]}, 12.5),
    ],
)
def test_an_empty_quadratic_term(way, term, objective):
    assert solve(Problem(**term), printout=io.StringIO(), **way).objective == objective
    assert Solver(Problem(**term), **way).solve().objective == objective


@pytest.mark.parametrize("format", ["mps", "lp"])
@pytest.mark.parametrize("rows", [{}, {"A": [[], []], "row_lower": [-1, 0], "row_upper": [None, 4]}])
def test_it_is_written_with_a_warning_since_no_reader_takes_it(tmp_path, format, rows):
    path = tmp_path / f"empty.{format}"
    assert "cannot be read back" in qpsolve.write(Problem([], constant=1, **rows), path)[-1]
    with pytest.raises(qpsolve.InputError):
        qpsolve.read(path)


@pytest.mark.parametrize("way", WAYS)
def test_a_solver_grows_from_nothing_and_shrinks_to_it(way):
    solver = Solver(Problem([], [[]], row_lower=2, constant=1), **way)
    for _ in range(2):
        assert solver.solve().status == "infeasible"
        solver.update(row_lower=[None])
        assert solver.solve().objective == solver.solve().objective == 1
        solver.update(row_lower=2)
        solver.add_columns([3, 2], [[1, 1]], lower=0)
        assert solver.solve().objective == solver.solve().objective == pytest.approx(5)
        solver.delete_columns([0, 1])
    solver.delete_rows(0)
    solver.add_rows([], upper=1)
    assert solver.solve(start=solver.solve()).objective == 1


def test_the_lazy_function_is_asked():
    assert solve(Problem([]), lazy=lambda x: None).status == "optimal"
    assert solve(Problem([]), lazy=lambda x: ([], 1, None)).status == "infeasible"
