"""LP format as HiGHS, SCIP, GLPK, PuLP and Pyomo write and read it."""

import re
import shutil
import subprocess
from pathlib import Path

import highspy
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest

import qpsolve
from qpsolve.model.matrices import dense
from tests.formats.test_discrete import NAMES, sets_of
from tests.support import convex_qp, random_lp, write

needs_glpk = pytest.mark.skipif(not shutil.which("glpsol"), reason="glpsol is not installed")

# Maximize 3 x + 2 end - bin, with 1 <= x + end + bin <= 6.5 and x - end <= 1, in each writer's style.
# All three are integers and bin >= -1, so the optimum is 19, at (4, 3, -1).
STYLES = {
    "highs": """\\ File written by HiGHS .lp file handler
max\n obj: +3 x +2 end -1 bin \nst\n alo: +1 x +1 end +1 bin >= +1\n aup: +1 x +1 end +1 bin <= +6.5
 2b: +1 x -1 end <= +1\n none: <= +0\nbounds\n x free\n -1 <= bin\nbin\ngen\n x\n end\n bin\nsemi\nend\n""",
    "scip": """\\ SCIP STATISTICS\n\\   Problem name     : t\nMaximize\n Obj: +3 x +2 end\n      -1 bin
Subject to\n a_lhs: +1 x +1 end +1 bin >= +1\n a_rhs: +1 x +1 end +1 bin <= +6.5\n b: +1 x -1 end <= +1
Bounds\n x free\n -1 <= bin\nGenerals\n x end bin\nEnd\n""",
    "glpk": """\\* Problem: t *\\\n\nMaximize\n obj: + 3 x + 2 end - bin\n\nSubject To
 a: + x + end + bin - ~r_1 = 1\n b: + x - end <= 1\n\nBounds\n 0 <= ~r_1 <= 5.5\n -Inf <= x <= 9\n bin >= -1
\nGenerals\n x\n end\n bin\n\nEnd\n""",
    "pulp": """\\* t *\\\nMaximize\nOBJ: - bin + 2 end + 3 x\nSubject To\n_C1: bin + end + x >= 1
_C2: bin + end\n + x <= 6.5\n_C3: - end + x <= 1\nBounds\n -1 <= bin\n 0 <= end\n x free
Generals\nbin\nend\nx\nEnd\n""",
    "pyomo": """\\* Source Pyomo model name=unknown *\\\n\nmax \no:\n+3 x\n+2 end\n-1 bin\n\ns.t.\n
r_l_a_:\n+1 x\n+1 end\n+1 bin\n>= 1\n\nr_u_a_:\n+1 x\n+1 end\n+1 bin\n<= 6.5\n\nc_u_b_:\n+1 x\n-1 end\n<= 1\n
bounds\n   -inf <= x <= +inf\n   0 <= end <= +inf\n   -1 <= bin <= +inf\ngeneral\n  x\n  end\n  bin\nend\n""",
}


@pytest.mark.parametrize("style", STYLES)
def test_each_style(style):
    problem = qpsolve.read(write("p", STYLES[style]))
    assert len(problem.integers) == 3 and qpsolve.solve(problem).objective == pytest.approx(19)


def assorted(seed, is_linear=False):
    """With awkward names."""
    problem = convex_qp(seed)[0] if seed % 4 == 1 and not is_linear else random_lp(seed)
    bounded = np.flatnonzero(
        (problem.lower == np.rint(problem.lower))
        & (problem.upper == np.rint(problem.upper))
        & np.isfinite(problem.upper - problem.lower)
    ).astype(np.int32)
    problem = problem.replaced(integers=bounded[::2]) if seed % 4 == 2 else problem
    names = [*np.roll(NAMES, seed).tolist(), *(f"v{k}" for k in range(problem.n + problem.m))]
    return problem.named(names[: problem.n], names[: problem.m])


def optimum(problem):
    result = qpsolve.solve(problem)
    return pytest.approx(result.objective, abs=1e-5) if result.success else None


def with_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)  # HiGHS keeps the first count for the whole process
    assert highs.readModel(path) != highspy.HighsStatus.kError
    return highs


def with_scip(path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(path)
    return model


@pytest.mark.parametrize("seed", range(24))
def test_highs_reads_ours_and_we_read_its(seed):
    problem = assorted(seed)
    qpsolve.write(problem, "ours.lp")
    highs = with_highs("ours.lp")
    highs.writeModel("theirs.lp")
    highs.run()
    found = highs.getObjectiveValue() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None
    assert found == optimum(problem) and found == optimum(qpsolve.read("theirs.lp"))


@pytest.mark.parametrize("seed", range(12))
def test_scip_reads_ours_and_we_read_its(seed):
    problem = assorted(seed, is_linear=True)
    qpsolve.write(problem, "ours.lp")
    model = with_scip("ours.lp")
    model.writeProblem("theirs.lp", verbose=False)
    model.optimize()
    found = model.getObjVal() if model.getStatus() == "optimal" else None
    assert found == optimum(problem) and found == optimum(qpsolve.read("theirs.lp"))


@needs_glpk
@pytest.mark.parametrize("seed", range(12))
def test_glpk_reads_ours_and_we_read_its(seed):
    problem = assorted(seed, is_linear=True).replaced(constant=0.0)
    qpsolve.write(problem, "ours.lp")
    subprocess.run("glpsol --lp ours.lp --wlp theirs.lp -o out".split(), check=True, capture_output=True)
    solved = re.search(r"OPTIMAL\nObjective: .* = (\S+)", Path("out").read_text())
    found = float(solved[1]) if solved else None
    assert found == optimum(problem) and found == optimum(qpsolve.read("theirs.lp"))


@pytest.mark.parametrize("name", ["p.lp", "p.mps"])
def test_highs_and_scip_read_our_semicontinuous_variables_and_hessian(name):
    """x is 0, y is 3 rather than 2.5, and z is 0."""
    keywords = {"lower": [2, 2.5, 1], "upper": [5, 9, np.inf], "semicontinuous": [0, 1, 2], "integers": [1]}
    qpsolve.write(qpsolve.Problem([9, 1, 9], [[1, 1, 1]], row_lower=1, **keywords), name)
    highs = with_highs(name)
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(3)
    model = with_scip(name)
    model.optimize()
    assert model.getObjVal() == pytest.approx(3)
    qpsolve.write(qpsolve.Problem([-3, -3], hessian=[[2, 1], [1, 2]], lower=0, upper=5, constant=1), name)
    model = with_scip(name)
    model.optimize()
    assert model.getObjVal() == pytest.approx(-2, abs=1e-4)


@pytest.mark.parametrize("theirs", ["theirs.lp", "theirs.mps"])
@pytest.mark.parametrize("ours", ["ours.lp", "ours.mps"])
def test_sets_and_indicators_pass_through_scip(ours, theirs):
    problem = qpsolve.Problem(
        [1, 2, 3, 4],
        [[1, 1, 0, 0], [0, 1, 2, 0]],
        lower=0,
        upper=[5, 5, 5, 1],
        row_upper=[7, 8],
        integers=[3],
        sos=[(1, [0, 2], [1, 2]), (2, [2, 0, 1], [1, 2, 3.5])],
        indicators=[(1, 3, 0)],
    )
    qpsolve.write(problem, ours)
    with_scip(ours).writeProblem(theirs, verbose=False)
    back = qpsolve.read(theirs)
    ours_of = [problem.variable_names.index(name) for name in back.variable_names]
    sets = [(kind, [ours_of[j] for j in members], weights) for kind, members, weights in sets_of(back)]
    ((row, binary, value),) = back.indicators
    assert sets == sets_of(problem) and (ours_of[binary], value, back.row_upper[row]) == (3, 0, 8)
    assert np.array_equal(dense(back.A)[row], dense(problem.A)[1, ours_of])


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_pulp():
    model = pulp.LpProblem("mix", pulp.LpMaximize)
    x, y = pulp.LpVariable("end", 0, None, "Integer"), pulp.LpVariable("bin", None, 7, "Integer")
    z, b = pulp.LpVariable("free"), pulp.LpVariable("st", cat="Binary")
    model += 3 * x + 2 * y - z + b
    for constraint in 2 * x + y + b <= 14.5, x - y >= 0.7, z + x == 2.25, y >= -3, pulp.lpSum([]) >= -1:
        model += constraint
    model.writeLP("pulp.lp")
    model.solve(pulp.HiGHS(msg=False))
    assert pulp.value(model.objective) == optimum(qpsolve.read("pulp.lp"))
    model.sos2["s"] = {y: 1, x: 2, z: 3}
    model.writeLP("pulp.lp")
    assert sets_of(qpsolve.read("pulp.lp")) == [(2, [0, 1, 2], [1, 2, 3])]


@pytest.mark.parametrize(("domain", "curved"), [(pyo.Integers, 0), (pyo.Reals, 1)])
def test_pyomo(domain, curved):
    model = pyo.ConcreteModel()
    model.x = pyo.Var([-1, "a b"], domain=domain, bounds=(-3, 7))
    x, y = model.x.values()
    model.objective = pyo.Objective(expr=3 * x + 2 * y + 5 + (x**2 + x * y + 2 * y**2 if curved else 0))
    model.end = pyo.Constraint(expr=(0.7, x - y, 9))
    model.write("pyomo.lp", io_options={"symbolic_solver_labels": True})
    pyo.SolverFactory("highs").solve(model)
    assert pyo.value(model.objective) == optimum(qpsolve.read("pyomo.lp"))
    model.set = pyo.SOSConstraint(var=model.x, sos=1)
    for name in "pyomo.lp", "pyomo.mps":
        model.write(name)
        problem = qpsolve.read(name)
        ((kind, members, weights),) = sets_of(problem)
        assert (kind, problem.c[members].tolist(), weights) == (1, [3, 2], [1, 2])
