"""Takes the barrier's answer to an LP to an optimal vertex.

1. Each variable is put on its bound or gets a zero multiplier, and a basis is chosen among the latter.
2. Dual pushes clear the multipliers of the slacks that had to complete that basis.
3. Primal pushes take the variables that it left out to their bounds.
4. The simplex method confirms the basis, or mends what the barrier's error has left wrong.

Megiddo (1991), "On finding primal- and dual-optimal bases".
Bixby and Saltzman (1994), "Recovering an optimal LP basis from an interior point solution".
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints, ints
from qpsolve.linalg.clock import Stopped, checkpoint
from qpsolve.model.guess import Guess
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC, HELD, SUPERBASIC, active_bounds, optimal_signs
from qpsolve.runtime.certify import certified
from qpsolve.runtime.control import Control
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import INTERRUPTED, TIME_LIMIT
from qpsolve.sparse.basis.choice import basic_and_superbasic
from qpsolve.sparse.crossover.dual_push import DualPush
from qpsolve.sparse.crossover.primal_push import PrimalPush
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.lp import SimplexDriver

SINGULARITY = 1e-6  # for the first basis: a column left out is only one more to push


def to_vertex(
    form: ScaledForm, values: Floats, multipliers: Floats, states: Ints, control: Control
) -> Solution:
    """From a point of the scaled problem, whose states tell which bounds are active. Raises `Stopped`."""
    basis = form.basis
    lower, upper = np.asarray(basis.lower), np.asarray(basis.upper)
    is_free = states == BASIC
    form.log.stage("Crossover.")
    control.report(form.log)
    first = basic_and_superbasic(form.A, form.log, states, is_free, SINGULARITY)
    checkpoint()
    basis.load(first, np.where(is_free, np.clip(values, lower, upper), active_bounds(states, lower, upper)))
    basis.factorize()
    state, d = np.asarray(basis.state), np.asarray(basis.d)
    state[state == HELD] = SUPERBASIC  # which the dual pushes prefer to bring in
    d[:] = np.where(is_free | (optimal_signs(states) * multipliers < 0), 0.0, multipliers)

    pending = np.flatnonzero((state == BASIC) & (d != 0))
    push(DualPush(basis, as_ints(pending), states, is_final=False), form, control)
    pending = np.flatnonzero((state == SUPERBASIC) | (state == HELD))
    push(PrimalPush(basis, as_ints(pending)), form, control)

    basis.store_values()
    n = form.problem.n
    vertex = Guess((basis.x * form.scales)[:n], ints(n), state.copy(), given=True)
    solution = certified(SimplexDriver(form, vertex, control).attempt, form.problem, form.settings, form.log)
    solution.method = "barrier"
    return solution


def push(pushes: Loop, form: ScaledForm, control: Control) -> None:
    """Pushes that fail leave the rest to the simplex method."""
    if control.drive(pushes, form.log) in (TIME_LIMIT, INTERRUPTED):
        raise Stopped
