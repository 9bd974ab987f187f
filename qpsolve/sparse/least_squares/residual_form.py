"""Least squares as a sparse QP:  minimize cᵀx + ½‖r‖²  subject to  Fx - r = b  and the problem's own rows.

FᵀF is never formed: one long row of F would fill it, and it has the square of F's condition number.
The variables are x and then r, and the new rows come last.
"""

from dataclasses import replace

import numpy as np

from qpsolve.linalg.arrays import as_ints, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.guess import Guess
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.proofs import farkas_proof, ray_proof
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC, FIXED


def with_residuals(problem: Problem) -> Problem:
    assert problem.factor is not None
    n, m, count = problem.n, problem.m, problem.factor.shape[0]
    each = np.arange(count)
    b = floats(count) if problem.observations is None else problem.observations
    residuals = SparseMatrix.from_entries((m + count, count), m + each, each, -np.ones(count))
    free = np.full(count, np.inf)
    return problem.named(None, None).replaced(
        n=n + count,
        m=m + count,
        c=np.concatenate((problem.c, floats(count))),
        A=sparse(problem.A).above(sparse(problem.factor)).beside(residuals),
        hessian=SparseMatrix.from_entries((n + count, n + count), n + each, n + each, np.ones(count)),
        factor=None,
        observations=None,
        kx=np.arange(n + count, dtype=np.int32),
        all_lower=np.concatenate((problem.lower, -free, problem.row_lower, b)),
        all_upper=np.concatenate((problem.upper, free, problem.row_upper, b)),
    )


def with_residuals_at(guess: Guess, problem: Problem) -> Guess:
    """A residual is basic, and its row's multiplier is -r."""
    n, r = problem.n, problem.misfit(guess.x)
    states, multipliers = guess.states, guess.multipliers
    if states is not None:
        states = as_ints(np.concatenate((states[:n], ints(len(r)) + BASIC, states[n:], ints(len(r)) + FIXED)))
    if multipliers is not None:
        multipliers = np.concatenate((multipliers[:n], floats(len(r)), multipliers[n:], -r))
    return guess._replace(
        x=np.concatenate((guess.x, r if guess.given else floats(len(r)))),
        hints=np.concatenate((guess.hints, ints(len(r)))),
        states=states,
        multipliers=multipliers,
        is_left_out=None,
    )


def restored(solution: Solution, problem: Problem) -> Solution:
    """In terms of the problem itself. A proof is kept only if it holds there."""
    assert problem.factor is not None
    n = problem.n
    rows = n + problem.factor.shape[0] + np.arange(problem.m)
    own = np.concatenate((np.arange(n), rows))
    x = solution.values[:n]
    found = replace(
        solution,
        values=solution.values[own],
        multipliers=solution.multipliers[own],
        states=solution.states[own],
        scales=None if solution.scales is None else solution.scales[own],
        farkas=None if solution.farkas is None else farkas_proof(problem, solution.farkas[rows]),
        ray=None if solution.ray is None else ray_proof(problem, solution.ray[:n], x),
        final_residuals=None,
        last_check=None,
    )
    had_proof = solution.farkas is not None or solution.ray is not None
    if had_proof and found.farkas is None and found.ray is None:
        message = f"the problem looks {solution.status}, but the proof does not hold"
        return replace(found, status="numerical_error", detail="", message=message)
    return found
