"""`linprog` and `milp`. SciPy's marginals have the sign of our multipliers."""

import sys
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

import qpsolve
from qpsolve.adapters.common import STOPS, options_from, outcome_of, pass_on, solve_with_log
from qpsolve.adapters.scipy import arguments
from qpsolve.text.errors import quoted

KEYWORDS = {
    "maxiter": "Iteration Limit",
    "mip_rel_gap": "Relative Gap",
    "mip_abs_gap": "Absolute Gap",
    "mip_max_nodes": "Node Limit",
    "primal_feasibility_tolerance": "Feasibility Tolerance",
    "dual_feasibility_tolerance": "Optimality Tolerance",
}
METHODS = {
    "highs": None,
    "highs-ds": "Dual",
    "highs-ipm": "Barrier",
    "interior-point": "Barrier",
    "revised simplex": "Primal",
    "simplex": "Primal",
}
STATUSES = {"optimal": 0, "feasible": 0, **dict.fromkeys(STOPS, 1), "infeasible": 2, "unbounded": 3}
OTHER_STATUS = 4

# The codes of `integrality`
INTEGER = 1
SEMICONTINUOUS = 2
SEMI_INTEGER = 3


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: Any = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
) -> Any:
    """Minimize cᵀx subject to A_ub x ≤ b_ub, A_eq x = b_eq and the bounds."""
    if method.lower() not in METHODS:
        raise qpsolve.InputError(f"unknown method {quoted(method)}; choose from {', '.join(METHODS)}")
    if callback is not None:
        raise NotImplementedError("linprog takes no callback; qpsolve.solve has progress=")
    c = arguments.vector(c, "c")
    n = len(c)
    A_ub, b_ub = arguments.rows_and_sides(A_ub, b_ub, "ub", n)
    A_eq, b_eq = arguments.rows_and_sides(A_eq, b_eq, "eq", n)
    lower, upper = arguments.pairs_of_bounds(bounds, n)
    problem = qpsolve.Problem(
        c,
        arguments.stacked([A_ub, A_eq], n),
        lower=lower,
        upper=upper,
        row_lower=np.append(np.full(len(b_ub), -np.inf), b_eq),
        row_upper=np.append(b_ub, b_eq),
        **discrete_variables(integrality, n),
    )
    start = None if x0 is None else arguments.vector(x0, "x0", n)
    result = run(problem, {"Method": METHODS[method.lower()], **(options or {})}, start)
    fields = common_fields(result)
    fields.update(constraint_fields(result, len(b_ub), fields.x is not None))
    fields.update(nit=result.iterations, crossover_nit=0)  # the first has them all
    if fields.x is not None and not problem.is_discrete:
        fields.update(mip_node_count=0, mip_dual_bound=0.0, mip_gap=0.0)
    return fields


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
) -> Any:
    """Minimize cᵀx subject to linear constraints, bounds (by default x ≥ 0) and integrality."""
    c = arguments.vector(c, "c")
    n = len(c)
    A, row_lower, row_upper = arguments.linear_constraints([] if constraints is None else constraints, n)
    lower, upper = arguments.sides_of_bounds((0, np.inf) if bounds is None else bounds, n)
    problem = qpsolve.Problem(
        c,
        A,
        lower=lower,
        upper=upper,
        row_lower=row_lower,
        row_upper=row_upper,
        **discrete_variables(integrality, n),
    )
    return common_fields(run(problem, options or {}, None))


def discrete_variables(integrality: Any, n: int) -> dict[str, Any]:
    codes = arguments.repeated(0 if integrality is None else integrality, "integrality", n)
    if not np.isin(codes, (0, INTEGER, SEMICONTINUOUS, SEMI_INTEGER)).all():
        raise qpsolve.InputError("integrality must hold only 0, 1, 2 and 3")
    return {
        "integers": np.isin(codes, (INTEGER, SEMI_INTEGER)),
        "semicontinuous": np.isin(codes, (SEMICONTINUOUS, SEMI_INTEGER)),
    }


def run(problem: qpsolve.Problem, given: Mapping[str, Any], start: Any) -> qpsolve.Result:
    """A key that is not SciPy's is one of our options."""
    options = options_from({KEYWORDS.get(key, key): value for key, value in given.items() if key != "disp"})
    log = sys.stdout if given.get("disp") else None
    result = solve_with_log(partial(qpsolve.solve, problem, options, start), options, log)
    pass_on(result.warnings)
    return result


def common_fields(result: qpsolve.Result) -> Any:
    status = STATUSES.get(result.status, OTHER_STATUS)
    has_point = result.success or (result.status in STOPS and result.is_feasible)
    return OptimizeResult(
        status=status,
        success=result.success,
        message=outcome_of(result),
        x=result.x.copy() if has_point else None,
        fun=result.problem.accurate_objective(result.x) if has_point else None,
        mip_node_count=result.nodes if has_point else None,
        mip_dual_bound=result.bound if has_point else None,
        mip_gap=result.gap if has_point else None,
    )


def constraint_fields(result: qpsolve.Result, inequalities: int, has_point: bool) -> dict[str, Any]:
    """With integers, or after a limit, the marginals are zero."""
    names = "ineqlin", "eqlin", "lower", "upper"
    if not has_point:
        return {"slack": None, "con": None} | {
            k: OptimizeResult(residual=None, marginals=None) for k in names
        }
    problem = result.problem
    is_known = result.success and not problem.is_discrete
    multipliers = result.multipliers if is_known else np.zeros(len(result.values))
    of_x, of_inequalities, of_equations = np.split(multipliers.copy(), (problem.n, problem.n + inequalities))
    slack, con = np.split(problem.row_upper - result.row_values, (inequalities,))
    return {
        "slack": slack,
        "con": con,
        "ineqlin": OptimizeResult(residual=slack, marginals=of_inequalities),
        "eqlin": OptimizeResult(residual=con, marginals=of_equations),
        "lower": OptimizeResult(residual=result.x - problem.lower, marginals=np.maximum(of_x, 0.0)),
        "upper": OptimizeResult(residual=problem.upper - result.x, marginals=np.minimum(of_x, 0.0)),
    }
