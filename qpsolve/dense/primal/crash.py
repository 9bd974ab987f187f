"""The first working set: chosen from the start, and factorized one constraint at a time."""

import numpy as np

from qpsolve.dense.primal.working_set import WorkingSet
from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, HELD, has_its_bound
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import GO_ON, OPTIMAL

DEPENDENT = 1e-8  # a constraint at a smaller angle to the working set is left out, to keep Cond T down


class Crash(Loop):
    """Adds the `wanted` constraints in order, then temporary bounds if a vertex is asked for."""

    def __init__(self, working: WorkingSet, wanted: Ints, states: Ints, to_vertex: bool) -> None:
        Loop.__init__(self, 0)
        self.working = working
        self.states = states  # that each constraint takes if it is added
        self.to_vertex = to_vertex
        is_row = wanted >= working.n
        leading = int(is_row.argmax()) if is_row.any() else len(wanted)  # bounds that need no rotations
        variable_states = np.full(working.n, HELD if to_vertex and not is_row.any() else BASIC, np.int32)
        variable_states[wanted[:leading]] = states[wanted[:leading]]
        working.restart(variable_states)
        self.wanted = as_ints(wanted[leading:])  # the rest, which are tried one at a time
        self.tried = 0

    def work(self) -> int:
        return self.working.kernels.work

    def advance(self) -> int:
        if not self.working.nz:
            return OPTIMAL
        if self.tried < len(self.wanted):
            k = self.wanted[self.tried]
            self.tried += 1
            if self.working.independence(k) > DEPENDENT:
                self.working.add(k, self.states[k])
            return GO_ON
        if not self.to_vertex:
            return OPTIMAL
        k = self.most_independent_variable()
        self.working.independence(k)
        self.working.add(k, HELD)
        return GO_ON

    def most_independent_variable(self) -> int:
        """The free variable with the largest entry in the last row of Z."""
        last = self.working.nz - 1
        best = 0
        for p in range(self.working.nfree):
            if abs(self.working.Z[last, p]) > abs(self.working.Z[last, best]):
                best = p
        return self.working.free[best]


def relative_distance(values: Floats, bounds: Floats) -> Floats:
    """An infinite bound gives ∞/∞, which `fmin` turns into ∞."""
    return np.fmin(np.abs(values - bounds) / (1 + np.abs(bounds)), np.inf)


def cold_start(working: WorkingSet, values: Floats, tolerance: float) -> tuple[Ints, Ints]:
    """The equalities, then the bounds and then the rows that are within the tolerance, nearest first."""
    lower, upper = np.asarray(working.lower), np.asarray(working.upper)
    to_lower, to_upper = relative_distance(values, lower), relative_distance(values, upper)
    distance = np.minimum(to_lower, to_upper)
    equal = lower == upper
    states = as_ints(np.where(equal, FIXED, np.where(to_lower <= to_upper, AT_LOWER, AT_UPPER)))
    near = np.flatnonzero(~equal & (distance <= tolerance))
    near = near[np.lexsort((distance[near], near >= working.n))]
    return as_ints(np.concatenate((np.flatnonzero(equal), near))), states


def warm_start(working: WorkingSet, given: Ints, keep_temporary: bool) -> tuple[Ints, Ints]:
    """The constraints whose states their bounds allow."""
    lower, upper = np.asarray(working.lower), np.asarray(working.upper)
    equal = lower == upper
    held = has_its_bound(given, lower, upper) | ((given == FIXED) & equal)
    if keep_temporary:
        held[: working.n] |= given[: working.n] == HELD
    return as_ints(np.flatnonzero(held)), as_ints(np.where(equal, FIXED, given))
