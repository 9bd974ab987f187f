"""A row locks a variable in each direction in which moving it could violate that row.

Achterberg (2007), Constraint integer programming.
"""

from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, as_floats
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem


class Locks(NamedTuple):
    down: Floats
    up: Floats


def locks_of(problem: Problem) -> Locks:
    A = sparse(problem.A)
    has_lower = np.isfinite(problem.row_lower)
    has_upper = np.isfinite(problem.row_upper)
    rises, falls = A.with_data(as_floats(A.data > 0)), A.with_data(as_floats(A.data < 0))
    locks = Locks(has_lower @ rises + has_upper @ falls, has_upper @ rises + has_lower @ falls)
    if (switches := problem.switches) is None:
        return locks
    moves = np.bincount(np.append(switches.literal, switches.bound ^ 1), minlength=2 * problem.n)
    return Locks(locks.down + moves[1::2], locks.up + moves[::2])
