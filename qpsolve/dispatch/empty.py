"""A problem without variables, which needs no method: each of its rows has the value 0."""

from dataclasses import replace

from qpsolve.linalg.arrays import floats
from qpsolve.model.optimality import violations
from qpsolve.model.problem import Problem
from qpsolve.model.proofs import farkas_proof
from qpsolve.model.solution import Solution, unsolved
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import holds


def solve_empty(problem: Problem, settings: Settings) -> Solution:
    solution = unsolved(problem, floats(0), "optimal", "")
    if holds(solution, problem, settings):
        return solution
    worst = int(violations(problem, solution.values).argmax())
    y = floats(problem.m)
    y[worst] = 1.0 if problem.row_lower[worst] > 0 else -1.0
    message = f"there are no variables, and the bounds of {problem.describe(worst)} exclude 0"
    return replace(solution, status="infeasible", message=message, farkas=farkas_proof(problem, y))
