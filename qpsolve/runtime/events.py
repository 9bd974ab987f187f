"""What a backend tells whoever prints. Variables are numbered from 0, rows after them, and -1 is none."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from qpsolve.linalg.arrays import Floats, Ints


class SparseIteration(NamedTuple):
    """The state after an iteration. Integers arrive as floats, straight from the log's buffer."""

    iteration: float
    step: float
    ninf: float  # the number of infeasibilities
    value: float  # the objective of the minimization, or the sum of infeasibilities
    is_objective: float  # which of the two
    segment: float  # of partial pricing
    reduced_cost: float  # of the entering variable
    entering: float
    leaving_superbasic: float
    leaving_basic: float
    pivot: float
    lower_entries: float  # of L, with its updates
    upper_entries: float  # of U
    enlargements: float  # of U's storage
    gradient_norm: float  # of the reduced gradient
    superbasics: float
    condition: float  # an estimate for the reduced Hessian


class DenseIteration(NamedTuple):
    """The same for the dense methods. The first five fields are those of `SparseIteration`."""

    iteration: float
    step: float
    ninf: float
    value: float
    is_objective: float
    reduced_norm: float  # of the gradient, in the moving directions
    deleted: float  # the constraint that left the working set
    deleted_state: float  # one of `model.states`, or ARTIFICIAL
    added: float  # the constraint that joined it
    added_state: float
    bounds: float  # the number of bounds in the working set
    general: float  # ... of rows
    artificial: float  # ... of artificial constraints
    moving: float  # the dimension of the subspace that they leave
    nonoptimal: float  # the number of multipliers with a wrong sign, or -1 if none were computed
    deleted_multiplier: float
    free_norm: float  # of the gradient, in the free variables
    cond_t: float  # a condition estimate for the working set's factor
    cond_r: float  # ... and for the reduced Hessian's
    last_curvature: float  # 1 if the reduced Hessian is positive definite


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
    SparseIteration | DenseIteration | Snapshot | Rank | NodeReport | Stage | Factorization | Scaling | Crash
)
Listener: TypeAlias = Callable[[Sequence[Event]], None]
