"""`problem.solve(solver=QPSOLVE())`, for CVXPY's linear and quadratic programs, with or without integers.

CVXPY hands over  ½ xᵀPx + qᵀx  subject to  Ax = b,  Fx ≤ g  and bounds. Its multipliers are minus ours.
"""

import sys
from dataclasses import dataclass
from typing import Any

import cvxpy.settings as s
import numpy as np
import scipy.sparse
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver

import qpsolve
from qpsolve.adapters.common import STOPS, options_from, outcome_of, pass_on, solve_with_log
from qpsolve.linalg.arrays import Floats

NAME = "QPSOLVE"
OWN_KEYWORDS = ("use_quad_obj",)  # that CVXPY leaves among the solver's options
VERDICTS = {"infeasible": s.INFEASIBLE, "unbounded": s.UNBOUNDED}


@dataclass
class Kept:
    """What a CVXPY problem keeps from one solve to the next."""

    solver: qpsolve.Solver
    settings: dict[str, Any]
    integers: list[int]
    matrices: dict[str, Any]


class QPSOLVE(QpSolver):  # type: ignore[misc]
    """Further keywords of `solve` are options, such as `time_limit=60`, or `backend`."""

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True

    def __eq__(self, other: object) -> bool:
        """So that CVXPY keeps what it has compiled, even if each solve is given a new instance."""
        return type(other) is type(self)

    def __hash__(self) -> int:
        return hash(type(self))

    def name(self) -> str:
        return NAME

    def import_solver(self) -> None:
        """It is imported already."""

    def cite(self, data: Any) -> str:
        return f"@misc{{qpsolve,\n  title = {{qpsolve}},\n  note = {{Version {qpsolve.__version__}}}\n}}"

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> qpsolve.Result:
        settings = {key: value for key, value in solver_opts.items() if key not in OWN_KEYWORDS}
        try:
            kept = prepared(data, settings, solver_cache.get(NAME) if warm_start and solver_cache else None)
            options = options_from(settings | {"backend": None})
            start = start_of(data) if warm_start and kept.integers else None
            result = solve_with_log(kept.solver.solve, options, sys.stdout if verbose else None, start=start)
        except qpsolve.InputError as error:
            raise SolverError(f"qpsolve: {error}") from error
        if solver_cache is not None:
            solver_cache[NAME] = kept
        # The variables' values are only a hint, which may be left from other parameters.
        pass_on([message for message in result.warnings if not message.startswith("the start ")])
        return result

    def invert(self, result: qpsolve.Result, inverse_data: Any) -> Any:
        stats = {s.SOLVE_TIME: result.seconds, s.NUM_ITERS: result.iterations, s.EXTRA_STATS: result}
        status = status_of(result)
        if status == s.SOLVER_ERROR:  # CVXPY would only say "failed. Try another solver"
            lack = " No feasible point was found by then." if result.status in STOPS else ""
            raise SolverError(outcome_of(result) + lack)
        if status not in s.SOLUTION_PRESENT:
            proof = None if result.farkas is None else result.farkas[result.problem.n :]
            return failure_solution(status, stats, self.duals(proof, inverse_data))
        has_duals = status == s.OPTIMAL and not inverse_data[self.IS_MIP]
        duals = self.duals(result.row_multipliers if has_duals else None, inverse_data)
        objective = result.objective + inverse_data[s.OFFSET]
        return Solution(status, objective, {inverse_data[self.VAR_ID]: result.x.copy()}, duals, stats)

    def duals(self, multipliers: Floats | None, inverse_data: Any) -> Any:
        if multipliers is None:
            return {}
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        return utilities.get_dual_values(0.0 - multipliers, utilities.extract_dual_value, constraints)


def status_of(result: qpsolve.Result) -> str:
    if result.success:
        return s.OPTIMAL
    if result.status in STOPS and result.is_feasible and np.isfinite(result.objective):
        return s.USER_LIMIT
    return VERDICTS.get(result.status, s.SOLVER_ERROR)


def prepared(data: Any, settings: dict[str, Any], kept: Kept | None) -> Kept:
    """The kept solver with the new numbers, if only those have changed; otherwise a new one."""
    vectors, matrices = vectors_of(data), matrices_of(data)
    integers = sorted({*data[s.BOOL_IDX], *data[s.INT_IDX]})
    is_same_kind = kept is not None and (kept.matrices["hessian"] is None) == (matrices["hessian"] is None)
    if kept is None or not is_same_kind or kept.settings != settings or kept.integers != integers:
        problem = qpsolve.Problem(**vectors, **matrices, integers=integers)
        options = options_from(settings | {"backend": None})
        solver = qpsolve.Solver(problem, options, backend=settings.get("backend", "auto"))
        return Kept(solver, settings, integers, matrices)
    changed = {name: new for name, new in matrices.items() if differs(new, kept.matrices[name])}
    kept.solver.update(**vectors, **changed)
    kept.matrices = matrices
    return kept


def vectors_of(data: Any) -> dict[str, Any]:
    n, booleans = data["n_var"], data[s.BOOL_IDX]
    lower = np.full(n, -np.inf if data[s.LOWER_BOUNDS] is None else data[s.LOWER_BOUNDS], float)
    upper = np.full(n, np.inf if data[s.UPPER_BOUNDS] is None else data[s.UPPER_BOUNDS], float)
    lower[booleans], upper[booleans] = np.maximum(lower[booleans], 0), np.minimum(upper[booleans], 1)
    return {
        "c": data[s.Q],
        "lower": lower,
        "upper": upper,
        "row_lower": np.append(data[s.B], np.full(len(data[s.G]), -np.inf)),
        "row_upper": np.append(data[s.B], data[s.G]),
    }


def matrices_of(data: Any) -> dict[str, Any]:
    P = data[s.P]
    return {
        "A": scipy.sparse.vstack((data[s.A], data[s.F]), format="csc"),
        "hessian": (P + P.T) / 2 if P.count_nonzero() else None,
    }


def differs(new: Any, old: Any) -> bool:
    return new is not None and (new != old).nnz > 0


def start_of(data: Any) -> Floats | None:
    """The values that the variables have, with NaN for those that have none."""
    compiled = data[s.PARAM_PROB]
    x = np.full(data["n_var"], np.nan)
    for variable in compiled.variables:
        if variable.value is not None:
            first = compiled.var_id_to_col[variable.id]
            x[first : first + variable.size] = np.ravel(variable.value, order="F")
    return None if np.isnan(x).all() else x
