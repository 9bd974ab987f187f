"""What a backend tells whoever prints. Variables are numbered from 0, rows after them, and -1 is none."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from qpsolve.linalg.arrays import Floats, Ints


class SparseIterations(NamedTuple):
    """The state after each of some iterations. Integers arrive as floats, straight from the log's buffer."""

    iteration: Floats
    step: Floats
    ninf: Floats  # the number of infeasibilities
    value: Floats  # the objective of the minimization, or the sum of infeasibilities
    is_objective: Floats  # which of the two
    segment: Floats  # of partial pricing
    reduced_cost: Floats  # of the entering variable
    entering: Floats
    leaving_superbasic: Floats
    leaving_basic: Floats
    pivot: Floats
    lower_entries: Floats  # of L, with its updates
    upper_entries: Floats  # of U
    enlargements: Floats  # of U's storage
    gradient_norm: Floats  # of the reduced gradient
    superbasics: Floats
    condition: Floats  # an estimate for the reduced Hessian


class DenseIterations(NamedTuple):
    """The same for the dense methods. The first five fields are those of `SparseIterations`."""

    iteration: Floats
    step: Floats
    ninf: Floats
    value: Floats
    is_objective: Floats
    reduced_norm: Floats  # of the gradient, in the moving directions
    deleted: Floats  # the constraint that left the working set
    deleted_state: Floats  # one of `model.states`, or ARTIFICIAL
    added: Floats  # the constraint that joined it
    added_state: Floats
    bounds: Floats  # the number of bounds in the working set
    general: Floats  # ... of rows
    artificial: Floats  # ... of artificial constraints
    moving: Floats  # the dimension of the subspace that they leave
    nonoptimal: Floats  # the number of multipliers with a wrong sign, or -1 if none were computed
    deleted_multiplier: Floats
    free_norm: Floats  # of the gradient, in the free variables
    cond_t: Floats  # a condition estimate for the working set's factor
    cond_r: Floats  # ... and for the reduced Hessian's
    last_curvature: Floats  # 1 if the reduced Hessian is positive definite


ARTIFICIAL = 6  # the state of an artificial constraint, numbered after `model.states`


class Snapshot(NamedTuple):
    """The whole state of the dense method, for Print Levels 20 and 30."""

    values: Floats
    multipliers: Floats
    states: Ints
    sides: Floats  # -1 below the bounds, +1 above them, and otherwise 0
    is_objective: bool
    t_diagonal: Floats
    r_diagonal: Floats


class Rank(NamedTuple):
    """Of the objective's factor."""

    rank: int


class Stage(NamedTuple):
    """A message between the lines of the log."""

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


class SearchStatistics(NamedTuple):
    parts: list[tuple[str, int, int, int]]  # the name, calls, work and successes of each


class Factorization(NamedTuple):
    number: int
    reason: int  # the reason for refactorizing; negative when a basis is chosen from (B S)
    iteration: int
    nonlinear: int  # basic variables that the Hessian involves
    slacks: int  # basic slacks
    figures: dict[str, Any]  # from `LU.statistics`


class Scaling(NamedTuple):
    passes: list[tuple[float, float, float]]  # smallest entry, largest entry, largest column ratio
    scales: Floats  # of the variables, then of the rows
    rows: int


class Crash(NamedTuple):
    """How many columns of the first basis came from each of the crash's passes."""

    slacks: int
    free: int
    preferred: int
    unit: int
    double: int
    triangle: int
    pad: int


Event: TypeAlias = (
    SparseIterations
    | DenseIterations
    | Snapshot
    | Rank
    | SearchStatistics
    | NodeReport
    | Stage
    | Factorization
    | Scaling
    | Crash
)
Listener: TypeAlias = Callable[[Sequence[Event]], None]
