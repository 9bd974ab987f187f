"""Block principal pivoting for a strictly convex problem with only bounds, as in non-negative least squares.

Each iteration minimizes over the free variables, then fixes all that left their bounds and frees all
with a wrong multiplier. That usually settles within ten iterations, but need not; the dual method
follows if it does not. RᵀR serves only to find the active set and as a preconditioner: the answer is
refined on the problem's own data until it is as accurate as a QR solve.

Júdice and Pires (1994), "A block principal pivoting algorithm for large-scale strictly monotone linear
complementarity problems".
"""

import numpy as np

from qpsolve.dense.curvature import Curvature, Definite
from qpsolve.dense.log import DenseLog
from qpsolve.linalg.arrays import as_ints
from qpsolve.linalg.dense.blocked import product
from qpsolve.model.solution import Solution
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED
from qpsolve.runtime.control import Control

MAX_SETBACKS = 3  # iterations that find no fewer infeasibilities, primal and dual, than the best so far
REFINEMENTS = 2  # steps of iterative refinement, to win back what forming RᵀR loses


def solve_box(curvature: Curvature, definite: Definite, log: DenseLog, control: Control) -> Solution | None:
    """None if the active set does not settle, or a limit is reached."""
    problem = curvature.problem
    kernels = curvature.kernels
    lower, upper = problem.lower, problem.upper
    R = definite.R
    H = curvature.H if problem.factor is None else product(R.T, R)
    c = problem.c if definite.b is None else problem.c - definite.b @ R
    x = np.clip(0.0, lower, upper)
    gradient = c + H @ x
    at_lower, at_upper = (x == lower) & (gradient >= 0), (x == upper) & (gradient < 0)
    fixed = lower == upper
    fewest = problem.n + 1  # infeasibilities in any iteration so far
    setbacks = 0
    log.stage("Block pivoting on the bounds.")
    while setbacks <= MAX_SETBACKS and control.allows_iteration(log):
        held = at_lower | at_upper | fixed
        free = np.flatnonzero(~held)
        x = np.where(at_upper, upper, np.where(held, lower, 0.0))
        rows = H.take(free, 0)
        try:
            factor = kernels.cholesky(rows.take(free, 1))
        except np.linalg.LinAlgError:
            return None
        x[free] = -kernels.solve_normal(factor, c[free] + rows @ x)
        gradient = c + H @ x
        below, above = x < lower, x > upper
        stays_lower, stays_upper = at_lower & (gradient >= 0), at_upper & (gradient <= 0)
        outside = np.count_nonzero(below | above)
        wrong_signs = np.count_nonzero(held & ~(stays_lower | stays_upper | fixed))
        infeasibilities = int(outside + wrong_signs)
        objective = problem.objective(x) if log.enabled else 0.0
        log.write_block(outside, objective, bounds=problem.n - len(free), free=len(free))
        if not infeasibilities:
            for _ in range(REFINEMENTS):
                x[free] -= kernels.solve_normal(factor, problem.gradient(x)[free])
            states = as_ints(np.select((fixed, at_lower, at_upper), (FIXED, AT_LOWER, AT_UPPER), BASIC))
            return Solution(
                "optimal", x, problem.gradient(x) * held, states, log.iteration, method="block pivoting"
            )
        if infeasibilities < fewest:
            fewest = infeasibilities
        else:
            setbacks += 1
        at_lower, at_upper = stays_lower | below, stays_upper | above
    return None
