"""Re-solves of LPs after one change, beside highspy: python -m benchmarks.resolve PATH...

Each solver first solves the LP, and then both get the same changes of one kind, one after another. The time
is that of the change and the solve. A ratio is the geometric mean, over the problems, of that of total times.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np

import qpsolve
from benchmarks.measure import in_new_process, problem_files
from benchmarks.solvers import highs_model
from qpsolve.model.matrices import sparse

CHANGES = 10
ENTRIES = 10  # of a new row
Change = tuple[Callable[[qpsolve.Solver], object], Callable[[Any], object]]  # for each solver


def movable(result: qpsolve.Result) -> Any:
    """The variables that are well above their lower bounds, or else all."""
    above = np.flatnonzero(result.x > result.problem.lower + 1e-3)
    return above if len(above) else np.arange(len(result.x))


def changed_bound(result: qpsolve.Result, rng: np.random.Generator) -> Change:
    """An upper bound cuts the solution off."""
    problem = result.problem
    j = int(rng.choice(movable(result)))
    upper = problem.upper.copy()
    upper[j] = max(result.x[j] - 0.02 * abs(result.x[j]), problem.lower[j])
    low, high = problem.lower[j], upper[j]
    return lambda ours: ours.update(upper=upper), lambda highs: highs.changeColBounds(j, low, high)


def added_row(result: qpsolve.Result, rng: np.random.Generator) -> Change:
    """A sparse row cuts it off."""
    columns = np.unique(rng.choice(movable(result), ENTRIES)).astype(np.int32)
    values = rng.uniform(0.5, 1.5, len(columns))
    limit = float(values @ result.x[columns] - 0.01 * values @ np.abs(result.x[columns]))
    row = np.zeros(len(result.x))
    row[columns] = values
    return (
        lambda ours: ours.add_rows(row, upper=limit),
        lambda highs: highs.addRow(-np.inf, limit, len(columns), columns, values),
    )


def added_column(result: qpsolve.Result, rng: np.random.Generator) -> Change:
    """A bounded variation of a column in use, with a cost that makes it attractive."""
    problem = result.problem
    A, j = sparse(problem.A), int(rng.choice(movable(result)))
    rows = A.indices[A.indptr[j] : A.indptr[j + 1]]
    values = A.data[A.indptr[j] : A.indptr[j + 1]] * rng.uniform(0.9, 1.1, len(rows))
    column = np.zeros(problem.m)
    column[rows] = values
    price = float(column @ result.row_multipliers)
    cost = price + (1 if problem.maximize else -1) * (0.02 * abs(price) + 1e-3)
    upper = abs(float(result.x[j])) + 1
    return (
        lambda ours: ours.add_columns(cost, column, lower=0, upper=upper),
        lambda highs: highs.addCol(cost, 0.0, upper, len(rows), rows, values),
    )


def total_seconds(problem: qpsolve.Problem, next_change: Callable[..., Change]) -> tuple[float, float, int]:
    """Ours, highspy's, and on how many outcomes they disagree. An infeasible LP ends the series."""
    rng = np.random.default_rng(0)
    solver, highs = qpsolve.Solver(problem), highs_model(problem)
    result = solver.solve()
    highs.run()
    ours = theirs = 0.0
    disagreements = 0
    for _ in range(CHANGES):
        change_ours, change_theirs = next_change(result, rng)
        began = time.perf_counter()
        change_ours(solver)
        result = solver.solve()
        between = time.perf_counter()
        change_theirs(highs)
        highs.run()
        theirs += time.perf_counter() - between
        ours += between - began
        status = highs.modelStatusToString(highs.getModelStatus()).lower()
        is_close = np.isclose(result.objective, highs.getObjectiveValue(), rtol=1e-6, atol=1e-6)
        disagreements += status != result.status or (result.success and not is_close)
        if not result.success:
            break
    return ours, theirs, disagreements


def report(paths: list[Path]) -> None:
    kinds = {"bound": changed_bound, "row": added_row, "column": added_column}
    ratios: dict[str, list[float]] = {kind: [] for kind in kinds}
    print(f"{'':12}" + "".join(f"{kind + ' ms':>12}{'HiGHS':>9}" for kind in kinds))
    for file in problem_files(paths):
        problem, cells = qpsolve.read(file), ""
        for kind, next_change in kinds.items():
            ours, theirs, disagreements = total_seconds(problem, next_change)
            ratios[kind].append(ours / theirs)
            cells += f"{1e3 * ours:12.2f}{1e3 * theirs:8.2f}{'!' if disagreements else ' '}"
        print(f"{file.name.split('.')[0]:12}{cells}", flush=True)
    print("qpsolve / highspy: " + ", ".join(f"{kind} {geometric_mean(ratios[kind]):.2f}" for kind in kinds))


if __name__ == "__main__":
    in_new_process(report, list(map(Path, sys.argv[1:])))
