"""Whether an LP or a convex QP has a minimum at all, decided by two LPs."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.proofs import ray_proof
from qpsolve.model.solution import Solution


def feasible_point_or_proof(problem: Problem, solve: Callable[[Problem, str], Solution]) -> Solution:
    """`optimal` means only a feasible point and no ray. `solve` takes an LP and a line for the log."""
    feasible = solve(problem.without_objective(), "Looking for a feasible point.")
    if feasible.status != "optimal":
        return feasible
    steepest = solve(recession_problem(problem), "Looking for a ray.")
    feasible = replace(feasible, iterations=steepest.iterations)
    origin = np.zeros(problem.n)  # with Hd = 0 the slope is the same everywhere, and is least rounded here
    ray = ray_proof(problem, steepest.values[: problem.n], origin)
    if ray is not None:
        return replace(feasible, status="unbounded", ray=ray)
    return replace(feasible, status=steepest.status)


def recession_problem(problem: Problem) -> Problem:
    """The steepest direction in the unit box that no bound stops and that has no curvature."""
    quadratic = problem.hessian if problem.factor is None else problem.factor
    A = sparse(problem.A) if quadratic is None else sparse(problem.A).above(sparse(quadratic))
    reach = np.repeat((1.0, np.inf), (problem.n, problem.m))
    lower, upper = np.zeros((2, problem.n + A.rows))
    lower[: len(reach)] = np.where(np.isfinite(problem.all_lower), 0.0, -reach)
    upper[: len(reach)] = np.where(np.isfinite(problem.all_upper), 0.0, reach)
    return problem.without_objective().replaced(c=problem.c, A=A, m=A.rows, all_lower=lower, all_upper=upper)
