"""What a backend hands back, before it is checked and named."""

from dataclasses import dataclass

from qpsolve.linalg.arrays import Floats, Ints

SOLVED = ("optimal", "feasible", "local_optimum", "dead_point")


@dataclass
class Solution:
    """Arrays run over the variables and then the rows, for the problem as a minimization."""

    status: str
    values: Floats
    multipliers: Floats
    states: Ints
    iterations: int = 0
    detail: str = ""  # a finer outcome that has its own IFAIL or message, such as "weak"
    message: str = ""
    scales: Floats | None = None  # the backend worked on values / scales
    objective_scale: float = 1.0
    farkas: Floats | None = None
    ray: Floats | None = None
