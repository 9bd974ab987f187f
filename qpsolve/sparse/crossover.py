"""Gives the optimum of the KKT methods a basis: m basic variables with zero multipliers, the rest superbasic."""

from dataclasses import replace

import numpy as np

from qpsolve.activeset.control import Control
from qpsolve.activeset.stops import OPTIMAL
from qpsolve.linalg.arrays import as_ints
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC, SUPERBASIC
from qpsolve.sparse.basis_choice import basic_and_superbasic
from qpsolve.sparse.dual_push import DualPush
from qpsolve.sparse.form import ScaledForm

SINGULARITY = 1e-9  # stricter than for the simplex method, since a slack is always at hand here


def with_basis(solution: Solution, form: ScaledForm, control: Control) -> Solution | None:
    """None if the pushes fail. The solution's states say only which constraints are active."""
    free = solution.states == BASIC
    states = basic_and_superbasic(form.A, form.log, solution.states, free, SINGULARITY)
    pending = np.flatnonzero((states == BASIC) & (solution.multipliers != 0))
    if not len(pending):
        return replace(solution, states=states)
    basis, units = form.basis, form.scales * form.objective_scale
    basis.load(states, solution.values / form.scales)
    np.asarray(basis.state)[states == SUPERBASIC] = SUPERBASIC
    np.asarray(basis.move)[states == SUPERBASIC] = 0.0
    np.asarray(basis.d)[:] = solution.multipliers * units
    if control.drive(DualPush(basis, as_ints(pending), solution.states), form.log) != OPTIMAL:
        return None
    return replace(solution, states=np.array(basis.state), multipliers=basis.d / units)
