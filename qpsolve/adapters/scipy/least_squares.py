"""`nnls` and `lsq_linear`. An active-set method ends at the minimum itself, which meets any `tol`."""

import sys
from functools import partial
from typing import Any

import numpy as np
import scipy.sparse.linalg
from scipy.optimize import OptimizeResult

import qpsolve
from qpsolve.adapters.common import options_from, pass_on, solve_with_log
from qpsolve.adapters.scipy import arguments
from qpsolve.linalg.arrays import Floats
from qpsolve.text.errors import quoted

# The statuses of `lsq_linear`
FAILED = -1
AT_THE_LIMIT = 0
OPTIMAL = 1
UNCONSTRAINED = 3
MESSAGES = {
    FAILED: "The minimum could not be confirmed.",
    AT_THE_LIMIT: "The iteration limit is reached.",
    OPTIMAL: "The optimality conditions hold.",
    UNCONSTRAINED: "The minimum has no variable on a bound.",
}


def nnls(A: Any, b: Any, *, maxiter: int | None = None) -> tuple[Floats, float]:
    """The x ≥ 0 that minimizes ‖Ax - b‖, and that norm."""
    result = run(A, b, 0.0, np.inf, maxiter, False)
    if not result.success:
        raise RuntimeError(MESSAGES[status_of(result)])
    return result.x.copy(), float(np.linalg.norm(result.problem.misfit(result.x)))


def lsq_linear(
    A: Any,
    b: Any,
    bounds: Any = (-np.inf, np.inf),
    method: str = "trf",
    tol: float = 1e-10,
    lsq_solver: str | None = None,
    lsmr_tol: Any = None,
    max_iter: int | None = None,
    verbose: int = 0,
    *,
    lsmr_maxiter: int | None = None,
) -> Any:
    """Minimize ½‖Ax - b‖² within bounds. Both of SciPy's methods stand for our own."""
    if method not in ("trf", "bvls"):
        raise qpsolve.InputError(f"unknown method {quoted(method)}; choose from trf, bvls")
    inner = {"lsq_solver": lsq_solver, "lsmr_tol": lsmr_tol, "lsmr_maxiter": lsmr_maxiter}
    pass_on([f"{name} does not apply to a direct method" for name in inner if inner[name] is not None])
    if isinstance(A, scipy.sparse.linalg.LinearOperator):
        A = A @ np.eye(A.shape[1])
    A = A if scipy.sparse.issparse(A) else np.atleast_2d(A)
    lower, upper = arguments.sides_of_bounds(bounds, A.shape[1])
    if (lower > upper).any():
        raise qpsolve.InputError(f"the lower bound of x[{(lower > upper).argmax()}] is above its upper bound")
    result = run(A, b, lower, upper, max_iter, verbose > 0)
    x = np.clip(result.x, lower, upper)
    misfit, gradient = result.problem.misfit(x), result.problem.gradient(x)
    active = np.where(x == lower, -1, np.where(x == upper, 1, 0))
    status = UNCONSTRAINED if result.success and not active.any() else status_of(result)
    descents = np.where(active == 0, np.abs(gradient), active * gradient)[lower < upper]
    return OptimizeResult(
        x=x,
        cost=float(misfit @ misfit) / 2,
        fun=misfit,
        optimality=float(descents.max(initial=0.0)),
        active_mask=active,
        unbounded_sol=without_bounds(A, result.problem.observations, tol),
        nit=result.iterations,
        status=status,
        message=MESSAGES[status],
        success=result.success,
    )


def run(A: Any, b: Any, lower: Any, upper: Any, limit: int | None, is_verbose: bool) -> qpsolve.Result:
    rows = np.shape(A)[0] if np.ndim(A) == 2 else None
    problem = qpsolve.Problem(data=A, observations=arguments.vector(b, "b", rows), lower=lower, upper=upper)
    options = options_from({"Iteration Limit": limit})
    log = sys.stdout if is_verbose else None
    result = solve_with_log(partial(qpsolve.solve, problem, options), options, log)
    pass_on(result.warnings)
    return result


def status_of(result: qpsolve.Result) -> int:
    if result.success:
        return OPTIMAL
    return AT_THE_LIMIT if result.status == "iteration_limit" else FAILED


def without_bounds(A: Any, b: Any, tolerance: float) -> Any:
    """SciPy reports whatever its linear solver returns for the problem without bounds."""
    if scipy.sparse.issparse(A):
        return scipy.sparse.linalg.lsmr(A, b, atol=tolerance, btol=tolerance)
    return np.linalg.lstsq(A, b, rcond=-1)
