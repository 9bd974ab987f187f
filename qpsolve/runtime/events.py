"""What a backend tells whoever prints. Variables are numbered from 0, rows after them, and -1 is none."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from qpsolve.linalg.arrays import Floats, Ints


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


class DenseIteration(NamedTuple):
    iteration: float
    step: float
    ninf: float
    value: float
    is_objective: float
    reduced_norm: float
    deleted: float
    deleted_state: float  # one of `model.states`, or ARTIFICIAL
    added: float
    added_state: float
    bounds: float
    general: float
    artificial: float
    moving: float
    nonoptimal: float  # -1 if no multipliers were computed
    deleted_multiplier: float
    free_norm: float
    cond_t: float
    cond_r: float
    last_curvature: float  # 1 if the reduced Hessian is positive definite


ARTIFICIAL = 6


class Snapshot(NamedTuple):
    """The whole state of the dense method, for Print Levels 20 and 30."""

    values: Floats
    multipliers: Floats
    states: Ints
    sides: Floats
    is_objective: bool
    t_diagonal: Floats
    r_diagonal: Floats


class Rank(NamedTuple):
    rank: int


class Stage(NamedTuple):
    iteration: int
    message: str
    counts_nodes: bool = False  # rather than iterations
    opens_log: bool = False  # and so goes under the log's heading


class NodeReport(NamedTuple):
    nodes: int
    open_nodes: int
    depth: int
    incumbent: float
    bound: float
    improved: bool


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


Event: TypeAlias = (
    SparseIteration | DenseIteration | Snapshot | Rank | NodeReport | Stage | Factorization | Scaling | Crash
)
Listener: TypeAlias = Callable[[Sequence[Event]], None]
