"""Time outside the solve, in each adapter and in its library's HiGHS interface: python -m benchmarks.adapters

That is the whole call on a new model, less the solver's own run. It includes the library's work on the model.
"""

import gc
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np
import scipy.optimize
import scipy.sparse

import qpsolve

ROWS, COLUMNS, PER_COLUMN = 2_000, 20_000, 5
REPEATS = 5

Solve = Callable[[], float]


def packing_lp() -> tuple[Any, Any, Any]:
    """Minimize cᵀx subject to Ax ≤ b and 0 ≤ x ≤ 1."""
    random = np.random.default_rng(0)
    first = np.arange(COLUMNS) * (ROWS - PER_COLUMN + 1) // COLUMNS
    rows = (first[:, None] + np.arange(PER_COLUMN)).ravel()
    columns = np.arange(COLUMNS).repeat(PER_COLUMN)
    A = scipy.sparse.csr_array((random.uniform(1, 2, len(rows)), (rows, columns)), (ROWS, COLUMNS))
    return -random.uniform(1, 2, COLUMNS), A, np.full(ROWS, 10.0)


def row_entries(A: Any) -> list[list[tuple[int, float]]]:
    entries = list(zip(A.indices.tolist(), A.data.tolist(), strict=True))
    return [entries[A.indptr[i] : A.indptr[i + 1]] for i in range(ROWS)]


def in_cvxpy(c: Any, A: Any, b: Any, is_ours: bool) -> Solve:
    import cvxpy

    from qpsolve.adapters.cvxpy import QPSOLVE

    x = cvxpy.Variable(COLUMNS, bounds=[0, 1])
    problem = cvxpy.Problem(cvxpy.Minimize(c @ x), [A @ x <= b])
    return partial(problem.solve, solver=QPSOLVE() if is_ours else cvxpy.HIGHS)


def in_pulp(c: Any, A: Any, b: Any, is_ours: bool) -> Solve:
    import pulp

    from qpsolve.adapters.pulp import QPSOLVE

    problem = pulp.LpProblem("packing")
    x = [problem.add_variable(f"x{j}", 0, 1) for j in range(COLUMNS)]
    problem += pulp.LpAffineExpression(zip(x, c.tolist(), strict=True))
    for row, side in zip(row_entries(A), b.tolist(), strict=True):
        problem += pulp.LpAffineExpression((x[j], a) for j, a in row) <= side

    def solve() -> float:
        problem.solve((QPSOLVE if is_ours else pulp.HiGHS)(msg=False))
        return problem.objective.value()

    return solve


def in_pyomo(c: Any, A: Any, b: Any, is_ours: bool) -> Solve:
    import pyomo.environ as pyo
    from pyomo.contrib.solver.solvers.highs import Highs

    from qpsolve.adapters.pyomo import QPSOLVE

    model, rows = pyo.ConcreteModel(), row_entries(A)
    model.x = pyo.Var(range(COLUMNS), bounds=(0, 1))
    model.cost = pyo.Objective(expr=sum(cost * model.x[j] for j, cost in enumerate(c.tolist())))
    model.rows = pyo.Constraint(range(ROWS), rule=lambda m, i: sum(a * m.x[j] for j, a in rows[i]) <= b[i])
    return lambda: (QPSOLVE if is_ours else Highs)().solve(model).incumbent_objective


def in_scipy(c: Any, A: Any, b: Any, is_ours: bool) -> Solve:
    from qpsolve.adapters.scipy import linprog

    return lambda: (linprog if is_ours else scipy.optimize.linprog)(c, A, b, bounds=(0, 1)).fun


def solver_entry(library: str, is_ours: bool) -> tuple[Any, str]:
    """The function whose time is the solve."""
    if is_ours:
        return qpsolve.Solver if library == "CVXPY" else qpsolve, "solve"
    if library == "SciPy":
        return scipy.optimize._highspy._core._Highs, "run"
    import highspy

    return highspy.Highs, "run"


def outside(solve: Solve, owner: Any, name: str) -> tuple[float, float]:
    """The seconds outside that function, and the objective."""
    inner, inside = getattr(owner, name), []

    def timed(*arguments: Any, **keywords: Any) -> Any:
        began = time.perf_counter()
        answer = inner(*arguments, **keywords)
        inside.append(time.perf_counter() - began)
        return answer

    gc.collect()
    with patch.object(owner, name, timed):
        began = time.perf_counter()
        objective = solve()
        seconds = time.perf_counter() - began
    assert len(inside) == 1
    return seconds - inside[0], objective


def main() -> None:
    warnings.simplefilter("ignore", DeprecationWarning)
    lp = packing_lp()
    print(f"{lp[1].nnz} nonzeros\n{'':8}{'qpsolve ms':>12}{'HiGHS ms':>12}{'ratio':>8}")
    for library, build in {"CVXPY": in_cvxpy, "PuLP": in_pulp, "Pyomo": in_pyomo, "SciPy": in_scipy}.items():
        (ours, objective), (theirs, expected) = (
            min(outside(build(*lp, is_ours), *solver_entry(library, is_ours)) for _ in range(REPEATS))
            for is_ours in (True, False)
        )
        assert np.isclose(objective, expected)
        print(f"{library:8}{1e3 * ours:12.1f}{1e3 * theirs:12.1f}{ours / theirs:8.2f}", flush=True)


if __name__ == "__main__":
    main()
