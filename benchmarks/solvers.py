"""qpsolve and its peers behind one interface. Each is timed on the solve alone, on one thread."""

import re
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse

import qpsolve
from qpsolve.model.matrices import sparse


class Run(NamedTuple):
    status: str
    objective: float  # of an integer search, not finite without a point
    iterations: int
    seconds: float


def run_qpsolve(problem: qpsolve.Problem, limit: float, options: list[str], **keywords: Any) -> Run:
    began = time.perf_counter()
    result = qpsolve.solve(problem, [*options, f"Time Limit = {limit}"], **keywords)
    seconds = time.perf_counter() - began
    has_no_point = problem.is_discrete and not result.is_feasible
    return Run(result.status, np.nan if has_no_point else result.objective, result.iterations, seconds)


def as_scipy(matrix: Any) -> scipy.sparse.csc_matrix:
    ours = sparse(matrix)
    return scipy.sparse.csc_matrix((ours.data, ours.indices, ours.indptr), ours.shape).sorted_indices()


def highs_model(problem: qpsolve.Problem) -> Any:
    """A silent HiGHS instance that holds the problem. Arrays are passed, since its reader differs."""
    import highspy

    A, lp = sparse(problem.A), highspy.HighsLp()
    lp.num_col_, lp.num_row_, lp.col_cost_, lp.offset_ = problem.n, problem.m, problem.c, problem.constant
    lp.col_lower_, lp.col_upper_ = problem.lower, problem.upper
    lp.row_lower_, lp.row_upper_ = problem.row_lower, problem.row_upper
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = A.indptr, A.indices, A.data
    if problem.maximize:
        lp.sense_ = highspy.ObjSense.kMaximize
    if len(problem.integers):
        kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
        lp.integrality_ = [kinds[flag] for flag in np.isin(range(problem.n), problem.integers).tolist()]
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 1e-6)
    highs.passModel(lp)
    if problem.hessian is not None:
        H = scipy.sparse.tril(as_scipy(problem.hessian), format="csc")
        highs.passHessian(problem.n, H.nnz, 1, H.indptr, H.indices, H.data)
    return highs


def run_highs(problem: qpsolve.Problem, limit: float, solver: str = "choose") -> Run:
    highs = highs_model(problem)
    if highs.setOptionValue("solver", solver).name != "kOk":
        raise SystemExit(f"HiGHS has no {solver}; it needs highspy-extras of the same version as highspy")
    highs.setOptionValue("time_limit", float(limit))
    began = time.perf_counter()
    highs.run()
    seconds, info = time.perf_counter() - began, highs.getInfo()
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    return Run(
        status,
        info.objective_function_value,
        max(info.simplex_iteration_count, info.qp_iteration_count, info.ipm_iteration_count, 0),
        seconds,
    )


def run_piqp(problem: qpsolve.Problem, limit: float) -> Run:
    """To 1e-9, like ours. It has no time limit."""
    import piqp

    problem, solver = problem.as_minimization(), piqp.SparseSolver()
    solver.settings.eps_abs = solver.settings.eps_rel = 1e-9
    solver.settings.eps_duality_gap_abs = solver.settings.eps_duality_gap_rel = 1e-9
    H = (
        scipy.sparse.csc_matrix((problem.n, problem.n))
        if problem.hessian is None
        else as_scipy(problem.hessian)
    )
    A, low, high = as_scipy(problem.A), problem.row_lower, problem.row_upper
    equal, other = low == high, (low < high) & (np.isfinite(low) | np.isfinite(high))
    arguments = (
        H,
        problem.c,
        A[equal],
        low[equal],
        A[other],
        low[other],
        high[other],
        problem.lower,
        problem.upper,
    )
    began = time.perf_counter()
    solver.setup(*arguments)
    status = "optimal" if solver.solve() == piqp.PIQP_SOLVED else "failed"
    seconds = time.perf_counter() - began
    return Run(status, problem.objective(solver.result.x), solver.result.info.iter, seconds)


def run_clp(problem: qpsolve.Problem, limit: float) -> Run:
    """The `clp` program, by its own choice of method and its own clock, which leaves out reading."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "p.mps")
        highs_model(problem).writeModel(str(file))
        sense = "-maximize" if problem.maximize else "-minimize"
        command = ["clp", str(file), sense, "-seconds", str(limit), "-either"]
        try:
            printed = subprocess.run(command, capture_output=True, text=True, timeout=limit + 5).stdout
        except subprocess.TimeoutExpired:
            printed = ""
    found = re.search(r"Optimal objective (\S+) - (\d+) iterations time ([\d.]*\d)", printed)
    if found is None:
        return Run("failed", np.nan, 0, limit)
    return Run("optimal", float(found[1]), int(found[2]), float(found[3]))


def scip_model(problem: qpsolve.Problem) -> Any:
    """From a file of HiGHS's, which is much faster than a call for each row."""
    from pyscipopt import Model, quicksum

    model = Model()
    model.hideOutput()
    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder, "p.mps"))
        highs_model(problem.replaced(hessian=None)).writeModel(file)
        model.readProblem(file)
    if problem.hessian is not None:  # SCIP takes it as a constraint on one more variable
        x = sorted(model.getVars(), key=lambda variable: int(variable.name[1:]))
        H, sign = as_scipy(problem.hessian).tocoo(), -1 if problem.maximize else 1
        terms = (sign * h / 2 * x[i] * x[j] for i, j, h in zip(H.row, H.col, H.data, strict=True))
        model.addCons(quicksum(terms) <= model.addVar(lb=None, obj=sign))
    return model


def run_scip(problem: qpsolve.Problem, limit: float) -> Run:
    model = scip_model(problem)
    model.setParams({"limits/time": limit, "limits/gap": 1e-6})
    began = time.perf_counter()
    model.optimize()
    seconds, status = time.perf_counter() - began, model.getStatus().replace("gaplimit", "optimal")
    return Run(status, model.getObjVal() if model.getNSols() else np.nan, model.getNLPIterations(), seconds)


PEERS: dict[str, Callable[[qpsolve.Problem, float], Run]] = {
    "highs": run_highs,
    "hipo": partial(run_highs, solver="hipo"),
    "clp": run_clp,
    "piqp": run_piqp,
    "scip": run_scip,
}
