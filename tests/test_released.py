"""What users rely on once it is released: its names stay, and the files that it wrote still open."""

import importlib
import inspect
import json
from operator import attrgetter
from pathlib import Path

import pytest

import qpsolve
from qpsolve.cli import group
from tests.support import DIET, SAMPLES, cli

RELEASES = sorted(path for path in Path(__file__).with_name("released").iterdir() if path.is_dir())
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
PROBLEMS = [file for r in RELEASES for file in sorted(r.iterdir()) if file.suffix in (".lp", ".mps")]
RUNS = {
    "diet": [DIET, "--ranging"],
    "bakery": [SAMPLES / "bakery.mps", "--explain"],
    "e04ncf": [SAMPLES / "e04ncf.mps", "--observations", SAMPLES / "e04ncf.csv", "-s", "Hessian Yes"],
    "h02cef": [SAMPLES / "h02cef.qps"],
    "plants": [SAMPLES / "plants.lp", "-s", "Keep Solutions 2"],
}
each_run = pytest.mark.parametrize(
    ("release", "name"),
    [
        pytest.param(r, file.stem, id=f"{r.name}-{file.stem}")
        for r in RELEASES
        for file in sorted(r.glob("*.json"))
    ],
)
CALLABLES = [
    *("Problem", "Start", "compare", "read", "read_options", "read_start", "solve", "write", "Solver"),
    *("Problem.changed", "Problem.relaxed", "Solver.solve", "Solver.update"),
    *("Solver.add_rows", "Solver.add_columns", "Solver.delete_rows", "Solver.delete_columns"),
    *(f"adapters.{library}.QPSOLVE" for library in ("cvxpy", "pulp", "pyomo")),
    *(f"adapters.scipy.{function}" for function in ("linprog", "milp", "nnls", "lsq_linear")),
]


def arguments_of(name):
    if name.startswith("adapters."):
        importlib.import_module(f"qpsolve.{name.rpartition('.')[0]}")
    parameters = inspect.signature(attrgetter(name)(qpsolve)).parameters.values()
    for place, parameter in enumerate((p for p in parameters if p.name != "self"), 1):
        number = f"{place}: " if parameter.kind == parameter.POSITIONAL_OR_KEYWORD else ""
        yield f"qpsolve.{name}({number}{parameter.name})"


def public_names():
    for name in group.COMMANDS:
        yield f"qpsolve {name}"
        for parameter in group.qpsolve.get_command(None, name).params:
            flags = parameter.opts + parameter.secondary_opts
            yield from (f"qpsolve {name} {flag}" for flag in flags if flag.startswith("-"))
    for name in qpsolve.__all__:
        yield f"qpsolve.{name}"
    for name in CALLABLES:
        yield f"qpsolve.{name}"
        yield from arguments_of(name)
    yield from (f"qpsolve.adapters.{name}" for name in qpsolve.adapters.__all__)
    for instance in qpsolve.solve(qpsolve.read(DIET)), qpsolve.Solver(qpsolve.read(DIET)):
        kind = "Result" if isinstance(instance, qpsolve.Result) else "Solver"
        yield from (f"qpsolve.{kind}.{name}" for name in dir(instance))
    for row in cli("options", "--markdown").stdout.splitlines():
        if row.startswith("| ") and not row.startswith(("| Keyword", "| ---")):
            yield f"option {row.split('|')[1].strip()}"


def fields(document, prefix=""):
    if isinstance(document, list):
        return {field for entry in document for field in fields(entry, prefix)}
    if isinstance(document, dict) and not prefix.startswith(("farkas.variables", "farkas.constraints")):
        return {field for key in document for field in fields(document[key], f"{prefix}{key}.")}
    return {prefix}


@each_release
def test_names_stay(release):
    assert set((release / "names.txt").read_text().splitlines()) <= set(public_names())


@each_run
def test_a_stored_result_is_a_start_and_its_fields_stay(release, name):
    stored = json.loads((release / f"{name}.json").read_text())
    today = json.loads(cli(*RUNS[name], "--start", release / f"{name}.json", "--json", "-").stdout)
    assert fields(stored) <= fields(today)
    assert (today["status"], today["objective"]) == (stored["status"], pytest.approx(stored["objective"]))


@each_release
def test_a_stored_solution(release):
    start = qpsolve.read_start(release / "diet.sol", qpsolve.read(DIET))
    assert start.x == pytest.approx([4, 0, 0, 4.5, 2, 0])


@pytest.mark.parametrize("file", PROBLEMS, ids=lambda file: f"{file.parent.name}-{file.name}")
def test_a_stored_problem(file):
    stored = json.loads(file.with_suffix(".json").read_text())
    assert qpsolve.solve(qpsolve.read(file)).objective == pytest.approx(stored["objective"])


@each_run
def test_a_stored_printout(release, name):
    assert cli(*RUNS[name], "--expect", release / f"{name}.r").exit_code == 0
