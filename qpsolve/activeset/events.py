"""What a backend tells whoever prints. Variables are numbered from 0, rows after them, and -1 is none."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from qpsolve.linalg.arrays import Floats


class SparseIteration(NamedTuple):
    """The state after an iteration. Whole numbers arrive as floats, straight from the log's buffer."""

    iteration: float
    step: float
    ninf: float
    value: float  # the objective of the minimization, or the sum of infeasibilities
    is_objective: float
    segment: float
    reduced_cost: float
    entering: float
    leaving_superbasic: float
    leaving_basic: float
    pivot: float
    lower_entries: float
    upper_entries: float
    enlargements: float
    gradient_norm: float
    superbasics: float
    condition: float


class Stage(NamedTuple):
    iteration: int
    message: str


class Factorization(NamedTuple):
    number: int
    demand: int
    iteration: int
    nonlinear: int
    slacks: int
    figures: dict[str, Any]  # from `LU.statistics`


class Scaling(NamedTuple):
    passes: list[tuple[float, float, float]]  # smallest entry, largest entry, largest column ratio
    scales: Floats  # of the variables, then of the rows
    rows: int


class Crash(NamedTuple):
    slacks: int
    free: int
    preferred: int
    unit: int
    double: int
    triangle: int
    pad: int


Event: TypeAlias = SparseIteration | Stage | Factorization | Scaling | Crash
Listener: TypeAlias = Callable[[Sequence[Event]], None]
