"""What a user's `monitor` function sees at each node: the arguments of H02CEF's MONIT."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from qpsolve.linalg.arrays import Floats


@dataclass
class NodeState:
    """Objectives are in the problem's own sense. The function may set `cutoff` and `halt`."""

    solutions: int
    nodes: int
    depth: int
    objective: float  # of this node's relaxation; infinite if it is infeasible or cut off
    x: Floats | None
    best_objective: float  # infinite until a solution is found
    best_x: Floats | None
    lower: Floats
    upper: Floats
    cutoff: float  # only better solutions are sought; it can only be tightened
    halt: bool = False


Monitor: TypeAlias = Callable[[NodeState], object]
