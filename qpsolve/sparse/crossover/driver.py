"""Gives the KKT methods' optimum a basis: m basic variables with zero multipliers, the rest superbasic."""

from dataclasses import replace

import numpy as np

from qpsolve.linalg.arrays import as_ints
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC, SUPERBASIC
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import OPTIMAL
from qpsolve.sparse.basis.choice import basic_and_superbasic
from qpsolve.sparse.crossover.dual_push import DualPush
from qpsolve.sparse.form import ScaledForm

CHEAP = 2e7  # units of work
SINGULARITY = 1e-9  # stricter than for the simplex method, since a slack is always at hand here


def with_basis(
    solution: Solution, form: ScaledForm, flops: float, control: Control
) -> tuple[Solution | None, Solution]:
    """The solution after any dual pushes, and one without, in which dependent constraints stay nonbasic.

    The given states say only which constraints are active.
    Choosing the basis may cost about as much as one factorization of the KKT matrix, which took `flops`.
    """
    free = solution.states == BASIC
    limit = CHEAP + 100 * (form.A.nnz + len(free)) + min(0.2 * flops, 10 * CHEAP)
    states = basic_and_superbasic(form.A, form.log, solution.states, free, SINGULARITY, limit)
    pending = np.flatnonzero((states == BASIC) & (solution.multipliers != 0))
    plain = replace(solution, states=np.where(solution.multipliers != 0, solution.states, states))
    if not len(pending):
        return None, plain
    basis, units = form.basis, form.scales * form.objective_scale
    basis.lu.pivots.work_limit = limit
    basis.load(states, solution.values / form.scales)
    np.asarray(basis.state)[states == SUPERBASIC] = SUPERBASIC
    np.asarray(basis.move)[states == SUPERBASIC] = 0.0
    np.asarray(basis.d)[:] = solution.multipliers * units
    stop = control.drive(DualPush(basis, as_ints(pending), solution.states), form.log)
    basis.lu.pivots.work_limit = np.inf
    if stop != OPTIMAL:
        return None, plain
    return replace(solution, states=np.array(basis.state), multipliers=basis.d / units), plain
