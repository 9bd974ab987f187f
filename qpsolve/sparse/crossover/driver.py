"""Gives a QP's optimum a basis: m basic variables with zero multipliers, the rest superbasic.

Of the two phases of a crossover only the dual one is needed. The primal one would push the superbasic
variables to their bounds, and here they may stay where they are.

Megiddo (1991), "On finding primal- and dual-optimal bases".
Bixby and Saltzman (1994), "Recovering an optimal LP basis from an interior point solution".
"""

from dataclasses import replace

import numpy as np

from qpsolve.linalg.arrays import as_ints
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC, SUPERBASIC
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import OPTIMAL
from qpsolve.sparse.basis.choice import basic_and_superbasic
from qpsolve.sparse.crossover.dual_push import DualPush
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.log import SparseLog

# The work that an LU may take is the sum of three allowances.
CHEAP = 2e7  # for any problem
WORK_PER_ENTRY = 100  # for each entry of A, variable and row
WORK_PER_FLOP = 0.2  # of a KKT factorization
FLOP_CAP = 2  # times CHEAP; if that last one is larger, the fill would cost more memory than a basis is worth
PLAIN_ALLOWANCE = 2e8  # in place of the first and the last, where the flops are not known

# The work that the pushes may take
CHEAP_PUSHES = 1e7
PUSH_SHARE = 0.5  # of the solve so far, if that is more

SINGULARITY = 1e-9  # stricter than for the simplex method, since a slack is always at hand here


def with_plain_basis(solution: Solution, problem: Problem) -> Solution:
    """For a solution whose multipliers are already given out, and so cannot be pushed."""
    assert solution.scales is not None
    A = sparse(problem.A).scaled(1 / solution.scales[problem.n :], solution.scales[: problem.n])
    free = solution.states == BASIC
    limit = PLAIN_ALLOWANCE + WORK_PER_ENTRY * (A.nnz + len(free))
    states = basic_and_superbasic(A, SparseLog(False, False), solution.states, free, SINGULARITY, limit)
    return replace(
        solution, states=np.where(solution.multipliers != 0, solution.states, states), lacks_basis=False
    )


def with_basis(
    solution: Solution, form: ScaledForm, flops: float, control: Control
) -> tuple[Solution | None, Solution]:
    """The solution after any dual pushes, and one without, in which dependent constraints stay nonbasic.

    The given states say only which constraints are active.
    Choosing the basis may cost about as much as one factorization of the KKT matrix, which took `flops`.
    """
    free = solution.states == BASIC
    limit = CHEAP + WORK_PER_ENTRY * (form.A.nnz + len(free))
    if WORK_PER_FLOP * flops <= FLOP_CAP * CHEAP:
        limit += WORK_PER_FLOP * flops
    states = basic_and_superbasic(form.A, form.log, solution.states, free, SINGULARITY, limit)
    pending = np.flatnonzero((states == BASIC) & (solution.multipliers != 0))
    plain = replace(solution, states=np.where(solution.multipliers != 0, solution.states, states))
    if not len(pending):
        return None, plain
    basis = form.basis
    units = form.scales * form.objective_scale
    basis.lu.pivots.work_limit = limit
    basis.load(states, solution.values / form.scales)
    np.asarray(basis.state)[states == SUPERBASIC] = SUPERBASIC
    np.asarray(basis.move)[states == SUPERBASIC] = 0.0
    np.asarray(basis.d)[:] = solution.multipliers * units
    pushes = DualPush(basis, as_ints(pending), solution.states, is_final=True)
    pushes.work_limit = max(PUSH_SHARE * control.clock.work, CHEAP_PUSHES)
    stop = control.drive(pushes, form.log)
    basis.lu.pivots.work_limit = np.inf
    if stop != OPTIMAL:
        return None, plain
    return replace(solution, states=np.array(basis.state), multipliers=basis.d / units), plain
