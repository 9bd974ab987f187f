"""What a solve has learned, for a restart or a sub-MIP to start from."""

from dataclasses import dataclass, field

from qpsolve.linalg.arrays import Floats
from qpsolve.mip.domain.implications import Implications
from qpsolve.mip.lifting import Lifting
from qpsolve.mip.tree.pseudocosts import Pseudocosts


@dataclass
class Knowledge:
    """In the variables of the problem that the new solve is given, before its presolve."""

    best: Floats | None = None  # the best point, or one to stay near
    pseudocosts: Pseudocosts | None = None
    implications: Implications = field(default_factory=Implications)
    restarts: int = 0
    had_flat_bound: bool = False  # whether the last restart was for that reason
    lifting: Lifting | None = None  # for lazy rows and Keep Solutions
    lazy_rows: int = 0  # the first so many are rows of the problem already
    stage: int = 0  # one of `quadratic.stages`, with a Hessian
