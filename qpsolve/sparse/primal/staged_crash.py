"""Crash Option 2 as E04NKF has it: the equalities first, and then the inequalities.

The first crash sees only the equalities, and phase 1 satisfies them while the other rows are free. The
values there tell the second crash which inequalities are likely to be active.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from qpsolve.linalg.arrays import Mask
from qpsolve.model.guess import Guess
from qpsolve.options.settings import Settings
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import FEASIBLE
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.basis.crash import TriangularCrash
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.primal.equality_phase import EqualityPhase


def wants_stages(settings: Settings, guess: Guess) -> bool:
    asked = settings.policy.crashes_in_stages or settings.is_chosen(Settings.crash_option)
    return asked and settings.crash_option == 2 and guess.states is None


def crash_in_stages(form: ScaledForm, guess: Guess, phase: EqualityPhase, control: Control) -> None:
    """Whatever else stops the first stage (a limit, or infeasibility) is left to the method that follows."""
    problem = form.problem
    settings = form.settings
    log = form.log
    crash = TriangularCrash(form.basis, guess.hints, settings.crash_tolerance)
    equal = problem.row_lower == problem.row_upper
    crash.begin_at(guess.x / form.scales[: problem.n])
    stop = None
    if equal.any():
        form.announce_crash(crash.on_equalities())
        log.iteration_limit = min(log.iteration_limit, settings.iteration_limit)
        phase.restart(settings.feasibility_tolerance, settings.optimality_tolerance)
        with freed(form.basis, ~equal):
            stop = control.drive(phase, log)
        if stop == FEASIBLE:
            log.stage(f"Feasible point found (for {equal.sum():6d} equality constraints).")
        crash.resume()
    if not equal.all() or stop is None:
        form.announce_crash(crash.on_inequalities())
    else:
        crash.load()
    if stop == FEASIBLE and problem.kind == "QP" and form.start_is_feasible():
        phase.write_feasible_point()


@contextmanager
def freed(basis: Basis, rows: Mask) -> Iterator[None]:
    """The basis must be loaded again afterwards, since it keeps a copy of its variables' bounds."""
    lower, upper = np.asarray(basis.lower)[basis.n :], np.asarray(basis.upper)[basis.n :]
    kept = lower.copy(), upper.copy()
    lower[rows], upper[rows] = -np.inf, np.inf
    try:
        yield
    finally:
        lower[:], upper[:] = kept
