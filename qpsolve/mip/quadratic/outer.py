"""Nodes of a convex QP as LPs, with rounds of tangents until what is missing cannot matter to the node.

However few the rounds, the LP is a relaxation, so they decide only how large the tree becomes.

Quesada and Grossmann (1992), An LP/NLP based branch and bound algorithm for convex MINLP optimization
problems.
"""

from typing import Any

import cython

from qpsolve.linalg.chance import Chance
from qpsolve.mip.parameters import MISSING_IN_TRIALS
from qpsolve.mip.quadratic.tangents import Tangents
from qpsolve.mip.relaxation.cut_rows import CutRows
from qpsolve.mip.relaxation.linear import LinearRelaxation
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import OPTIMAL
from qpsolve.sparse.dual.simplex import DualSimplex
from qpsolve.sparse.form import ScaledForm

MANY_ROUNDS = 20  # that should have been enough for any accuracy


class OuterRelaxation(LinearRelaxation):
    def __init__(
        self, form: ScaledForm, dual: DualSimplex, control: Control, chance: Chance, tangents: Tangents
    ) -> None:
        self.tangents = tangents
        LinearRelaxation.__init__(self, form, dual, control, chance)

        # Settings: what may be missing from the objective
        self.accuracy = 0.0  # this share of it, in any case
        self.resolution = 0.0  # or this much
        self.gap_share = 0.0  # or both this share of the way to the cutoff
        self.square_share = 0.0  # and this one of the squares
        self.most_rounds = 0

        self.missing = 0.0  # after the last solve that was no trial
        self.rounds = 0
        self.refining_work = 0
        self.stalls = 0  # solves that ended with too much missing

    def set_effort(self, gap_share: float, square_share: float, most_rounds: int) -> None:
        self.gap_share = gap_share
        self.square_share = square_share
        self.most_rounds = most_rounds

    def take(self, cuts: CutRows) -> None:
        LinearRelaxation.take(self, cuts)
        self.tangents.follow(self.dual)
        self.first_tangent_byte = self.basis_bytes
        self.basis_bytes += len(self.tangents.held_bytes)

    def solve(self, cutoff: float, iterations: cython.longlong) -> int:
        first = self.log.iteration
        stop = LinearRelaxation.solve(self, cutoff, iterations)
        if self.basis.lu.is_frozen:
            if stop == OPTIMAL and self.objective < cutoff:
                self.estimate_trial(cutoff)
            return stop
        began = self.work()
        rounds = 0
        while stop == OPTIMAL and self.objective <= cutoff and self.add_tangents(cutoff, rounds):
            stop = LinearRelaxation.solve(self, cutoff, iterations - (self.log.iteration - first))
            rounds += 1
        self.rounds += rounds
        self.refining_work += self.work() - began
        return stop

    def estimate_trial(self, cutoff: float) -> None:
        """Strong branching cannot change the factors, so it only guesses what more tangents would add."""
        more: float = max(self.tangents.measure(self.x) - self.missing, 0.0)
        self.objective = min(self.objective + MISSING_IN_TRIALS * more, cutoff)

    def add_tangents(self, cutoff: float, rounds: cython.int) -> bool:
        """Return whether any were needed, and could be added."""
        missing = self.missing = self.tangents.measure(self.x)
        allowed: float = min(
            self.gap_share * (cutoff - self.objective), self.square_share * self.tangents.total
        )
        allowed = max(allowed, self.resolution, self.accuracy * abs(self.objective))
        if missing <= allowed:
            return False
        if rounds < self.most_rounds and self.tangents.add(0.5 * allowed / self.tangents.violated):
            return True
        self.stalls += 1 if rounds < self.most_rounds or rounds >= MANY_ROUNDS else 0
        return False

    def save(self, packed: Any) -> int:
        epoch = LinearRelaxation.save(self, packed)
        self.tangents.save(packed, self.first_tangent_byte)
        return epoch

    def load(self, packed: Any, epoch: cython.int) -> None:
        self.tangents.load(packed, self.first_tangent_byte)
        LinearRelaxation.load(self, packed, epoch)
