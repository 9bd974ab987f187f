"""A sparse convex QP that is solved again and again, by polishing from its last working set.

The scaling and the analysis of the KKT matrix are kept, and so are its factors while the working set stays.
"""

import numpy as np

from qpsolve.linalg.arrays import Mask, as_ints
from qpsolve.model.convexity import has_cholesky_factor
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.model.states import optimal_signs
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import is_good_enough
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import GO_ON, OPTIMAL
from qpsolve.sparse.barrier.kkt import KKT
from qpsolve.sparse.barrier.polishing import Polishing
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.log import SparseLog

LEAST_CURVATURE = 1e-6  # of a Hessian with a unit diagonal, from which no direction can be flat
ROUGH = 1e-6  # the relative residual of a first look at a working set
CLEAR_FAULT = 1000  # times that residual
FINE = 1e-13  # the relative residual of an answer
MOST_CHANGES = 12  # of the working set; each costs a factorization, and so as much as a barrier iteration
MOST_STALLED_CHANGES = 2  # those that leave no fewer faults than before


class LastingQP:
    def __init__(self, problem: Problem, settings: Settings, guess: Guess) -> None:
        self.form = ScaledForm(problem, settings, SparseLog(False, False))
        self.form.method = "polishing"
        self.kkt = KKT(self.form.H, self.form.A)
        H = self.form.H
        self.is_definite = bool(H.diagonal().all()) and has_cholesky_factor(H, -LEAST_CURVATURE)
        self.follow(guess)

    def follow(self, guess: Guess) -> bool:
        """The guess must have states."""
        assert guess.states is not None
        form = self.form
        n = form.problem.n
        y = np.zeros(form.problem.m)
        if guess.multipliers is not None:
            y = (guess.multipliers * form.scales * form.objective_scale)[n:]
        self.polishing = Polishing(
            form.scaled_problem(), self.kkt, guess.x / form.scales[:n], y, guess.states
        )
        self.polishing.probes_every_factor = False  # the final check would catch a bad one
        self.is_flat: bool | None = None  # along the working set; None until that is known
        return True

    def solve(self, problem: Problem, control: Control, iteration_limit: int) -> Solution | None:
        """None if the working set does not settle. The states only tell which constraints are active."""
        form, polishing = self.form, self.polishing
        form.take_costs_and_bounds(problem)
        polishing.retarget(form.scaled_problem())
        form.log.iteration, form.log.iteration_limit = 0, min(iteration_limit, MOST_CHANGES)
        fewest = np.inf
        stalled_changes = 0
        while control.reason_to_stop() == GO_ON:
            faults = self.find_faults()
            if not np.isfinite(polishing.error):
                return None
            count = sum(map(np.count_nonzero, faults))
            if not count:
                return self.checked_solution()
            stalled_changes += count >= fewest
            fewest = min(fewest, count)
            if stalled_changes > MOST_STALLED_CHANGES or not control.allows_iteration(form.log):
                return None
            polishing.change_working_set(*faults)
            form.log.iteration += 1
        return None

    def find_faults(self) -> tuple[Mask, Mask, Mask]:
        """A working set that is clearly wrong is not worth refining."""
        polishing = self.polishing
        if polishing.solve(ROUGH):
            self.is_flat = None
        if polishing.error > FINE:
            faults = polishing.faults(CLEAR_FAULT * polishing.error)
            if any(map(np.count_nonzero, faults)):
                return faults
            polishing.improve(FINE)
        return polishing.faults()

    def checked_solution(self) -> Solution | None:
        form, polishing = self.form, self.polishing
        has_wrong_sign = optimal_signs(polishing.states) * polishing.multipliers < 0
        multipliers = np.where(has_wrong_sign, 0.0, polishing.multipliers)
        solution = form.unscaled(OPTIMAL, polishing.values, multipliers, as_ints(polishing.states.copy()))
        if not is_good_enough(solution, form.problem, form.settings):
            return None
        if self.is_flat is None:
            self.is_flat = not self.is_definite and polishing.has_flat_direction()
        solution.detail = "weak" if self.is_flat else ""
        solution.lacks_basis = True
        return solution
