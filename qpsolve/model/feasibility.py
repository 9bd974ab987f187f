"""Whether a point satisfies all the constraints, by the measure of the final check."""

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.clock import Clock
from qpsolve.model.optimality import PROMISED, Leniency, primal_residual
from qpsolve.model.pieces import piece_at
from qpsolve.model.problem import Problem


def is_feasible(problem: Problem, x: Floats, tolerance: float, leniency: Leniency) -> bool:
    """Integers must be whole up to rounding, and the rows must hold once they are exactly so."""
    if not np.isfinite(x).all():
        return False
    whole = x.copy()
    whole[problem.integers] = np.rint(x[problem.integers])
    if np.abs(whole - x).max(initial=0.0) > PROMISED:
        return False
    with Clock(), np.errstate(all="ignore"):  # never stopped, whatever solve is running now
        piece = piece_at(problem, whole)
        return bool(
            (piece.lower <= piece.upper).all() and primal_residual(piece, whole, leniency) <= tolerance
        )
