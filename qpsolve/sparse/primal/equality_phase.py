"""Phase 1 of the primal simplex method by itself, for the first stage of Crash Option 2."""

import cython

from qpsolve.runtime.events import Stage
from qpsolve.runtime.stops import FEASIBLE
from qpsolve.sparse.primal.simplex import PrimalSimplex


class EqualityPhase(PrimalSimplex):
    """It has no objective, and stops at the first feasible point."""

    def iterate(self) -> int:
        return PrimalSimplex.iterate(self) if self.ninf else FEASIBLE

    def use_true_objective(self) -> None:
        self.sinf = 0.0

    def write_log(self) -> None:
        if self.log.enabled and self.ninf and not self.announced:
            with cython.gil:
                self.log.announce(Stage(self.log.iteration, "Infeasible.", opens_log=True))
        self.log.write(self.ninf, self.sinf, False, self.basis.lu)
        self.announced = True
        self.was_feasible = self.ninf == 0

    def write_feasible_point(self) -> None:
        """The line with which a QP's feasibility phase ends, if it needs no iteration."""
        self.log.write(0, 0.0, False, self.basis.lu)
