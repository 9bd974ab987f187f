"""The compiled modules also run as ordinary Python, so that a debugger can step through them."""

import json
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

# Prints the outcome of each of the cases below.
SCRIPT = """
import io, json, sys
import numpy as np
import qpsolve
from qpsolve.linalg import csc
from qpsolve.linalg.dense import selection
from qpsolve.mip import parameters

assert csc.__file__.endswith(".py")
samples = sys.argv[1] + "/samples/"
rng = np.random.default_rng(0)
A = rng.integers(1, 9, (12, 20)) * (rng.random((12, 20)) < 0.6)
F = rng.normal(size=(25, 20))
rows = {"A": A, "lower": 0, "upper": 1, "row_upper": A.sum(1) // 2}
c = -A.sum(0) - rng.integers(0, 9, 20)
problems = {
    "lp": qpsolve.Problem(c, **rows),
    "qp": qpsolve.Problem(c, hessian=F.T @ F, **rows),
    "semidefinite": qpsolve.Problem(c, hessian=F[:3].T @ F[:3], **rows),
    "indefinite": qpsolve.Problem(c, hessian=F[:20] + F[:20].T, **rows),
    "ls": qpsolve.Problem(data=F, observations=F.sum(1), **rows),
}
for kind in "lp", "qp", "semidefinite":
    problems["integer " + kind] = problems[kind].replaced(integers=np.arange(8))
parameters.TINY_QP = 0
links = np.vstack((np.hstack((np.eye(5), -9 * np.eye(5))), np.repeat([-1, 0], 5)))
on_off = {"lower": 0, "upper": np.repeat([9, 1], 5), "row_upper": [0] * 5 + [-11.5], "integers": range(4, 10)}
hessian = np.diag([1, 2, 3, 4, 5] + [0] * 5)
problems["on-off"] = qpsolve.Problem(A[0, :10] + 9, links, hessian=hessian, **on_off)
sets = [(1 + j % 2, range(j, j + 4), None) for j in range(5)]
problems["sets"] = qpsolve.Problem(c, A, lower=0, row_upper=1e6 * A.sum(1), sos=sets)
for name, options, keywords in json.loads(sys.argv[2]):
    selection.SMALLEST_FOR_BLAS = 0 if keywords.pop("blas", False) else 150
    problem = problems.get(name) or qpsolve.read(samples + name)
    result = qpsolve.solve(
        problem, [*options, "Print Level 30"], printout=io.StringIO(), monitoring=io.StringIO(), **keywords
    )
    print(result.status, f"{result.objective:.6g}")
B = rng.integers(1, 9, (9, 20))
def lazy(x):
    return (B[B @ x > 38 + 1e-6][0], None, 38) if (B @ x > 38 + 1e-6).any() else None
print(f"{qpsolve.solve(problems['integer lp'], lazy=lazy).objective:.6g}")
for format in "lp", "mps":
    qpsolve.write(problems["integer qp"], path := f"{sys.argv[3]}/written", format)
    print(f"{qpsolve.read(path).objective(np.ones(20)):.6g}")
for name in "lp", "qp":
    solver = qpsolve.Solver(problems[name])
    for change in (
        lambda: solver.update(c=-1.0 + c),
        lambda: solver.add_rows(np.ones(20), upper=5),
        lambda: solver.add_columns(-9, np.ones(13), lower=0),
        lambda: solver.delete_rows(0),
    ):
        solver.solve()
        change()
    print(f"{solver.solve().objective:.6g}")
"""
SPARSE = {"backend": "sparse"}
CASES = [
    ("diet.mps", [], {"ranging": True}),
    ("bakery.mps", [], {"explain": True}),
    ("e04nkf.qps", [], {"routine": "e04nkf"}),
    ("h02cef.qps", [], {"routine": "h02cef"}),
    ("on-off", [], {}),
    ("lp", [], SPARSE),
    ("lp", ["Method Primal"], SPARSE),
    ("lp", ["Method Sifting"], {}),
    ("lp", ["Method Barrier"], {}),
    ("qp", [], SPARSE),
    ("qp", ["Method Dual"], {}),
    ("qp", ["Method Dual"], {"blas": True}),
    ("qp", [], {"blas": True}),
    ("indefinite", [], {}),
    ("ls", [], {"routine": "e04ncf"}),
    ("integer lp", [], {}),
    ("integer qp", [], {}),
    ("sets", [], {}),
    ("integer semidefinite", [], {}),
]


def outcomes(script, folder, scratch):
    command = [sys.executable, "-c", script, str(ROOT), json.dumps(CASES), str(scratch)]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if run.returncode or run.stderr:
        pytest.fail(run.stderr)
    return run.stdout.splitlines()


def test_the_source_alone_gives_the_answers_of_the_compiled_code(tmp_path):
    shutil.copytree(ROOT / "qpsolve", tmp_path / "qpsolve", ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    compiled = outcomes(SCRIPT.replace("assert csc", "assert not csc"), ROOT, tmp_path)
    assert outcomes(SCRIPT, tmp_path, tmp_path) == compiled and len(compiled) == len(CASES) + 5
