"""The costs and bounds of a problem that is solved again and again, changed in place.

A block holds them end to end: c, the lower bounds, the upper bounds.
"""

from math import inf
from typing import Any

import cython
import numpy as np

from qpsolve.linalg.arrays import DOUBLE, Floats
from qpsolve.model.matrices import checked_bounds, checked_vector
from qpsolve.model.problem import Problem

ARRAY = np.ndarray
DOUBLE_BYTES = 8


def with_block(problem: Problem, block: Floats) -> Problem:
    """Its costs and bounds are views of the block."""
    n = problem.n
    middle = 2 * n + problem.m
    return problem.replaced(c=block[:n], all_lower=block[n:middle], all_upper=block[middle:])


class Vectors:
    def __init__(self, problem: Problem, maximize: bool, infinite_bound: float) -> None:
        self.original = problem  # all of it holds but for its costs and bounds
        self.has_linear_term = problem.has_linear_term
        self.n = problem.n
        self.size = problem.n + problem.m
        self.sign = -1.0 if maximize else 1.0
        self.infinite_bound = infinite_bound
        self.given_block = np.concatenate((problem.c, problem.all_lower, problem.all_upper))
        self.block = self.given_block.copy()  # for the solvers: minimizing, and with infinite bounds settled
        self.given, self.settled = self.given_block, self.block  # the same two, typed for compiled code
        self.staged = self.given_block.copy()  # an update, until all of it is accepted
        self.is_crossed = False  # whether some lower bound is above its upper
        self.known: Problem | None = None  # what `problem` last gave, if that still holds
        self.commit()

    def problem(self) -> Problem:
        """As the user gave it. Later updates leave it alone."""
        if self.known is None:
            self.known = with_block(self.original, self.given_block.copy())
        return self.known

    def update(self, c: Any, lower: Any, upper: Any, row_lower: Any, row_upper: Any) -> None:
        """Nothing changes if anything is refused."""
        n, size = self.n, self.size
        for k in range(n + 2 * size):
            self.staged[k] = self.given[k]
        self.stage(c, "c", 0, n)
        self.stage(lower, "lower", n, n)
        self.stage(row_lower, "row_lower", 2 * n, size - n)
        self.stage(upper, "upper", n + size, n)
        self.stage(row_upper, "row_upper", 2 * n + size, size - n)
        self.commit()

    def stage(self, values: Any, name: str, first: cython.int, count: cython.int) -> int:
        if values is None:
            return 0
        is_plain: bool = type(values) is ARRAY and values.dtype is DOUBLE and values.ndim == 1
        if is_plain and self.copy_in(values.tobytes(), first, count):
            return 0
        if name == "c":
            checked = checked_vector(values, name, count, 0.0)
        else:
            checked = checked_bounds(values, name, count, -inf if name.endswith("lower") else inf)
        self.copy_in(checked.tobytes(), first, count)
        return 0

    def copy_in(self, values: bytes, first: cython.int, count: cython.int) -> bool:
        """Return whether they are acceptable as they are. Only costs, which come first, must be finite.

        Bytes have one layout whatever the array's strides, and cost a fraction of a typed view.
        """
        if len(values) != DOUBLE_BYTES * count:
            return False
        if not cython.compiled:
            self.staged[first : first + count] = np.frombuffer(values)
        elif count:
            source: cython.p_char = values
            memcpy(cython.address(self.staged[first]), source, len(values))  # type: ignore[name-defined]  # noqa: F821
        for k in range(first, first + count):
            if self.staged[k] != self.staged[k] or (k < self.n and abs(self.staged[k]) == inf):
                return False
        return True

    def commit(self) -> int:
        n, size, infinite = self.n, self.size, self.infinite_bound
        for k in range(n, n + size):
            if self.staged[k] >= infinite or self.staged[k + size] <= -infinite:
                with_block(self.original, np.array(self.staged)).with_infinite_bounds(infinite)  # refuses it
        for j in range(n):
            self.given[j] = self.staged[j]
            self.settled[j] = self.sign * self.staged[j]
        self.is_crossed = False
        for k in range(n, n + size):
            lower, upper = self.staged[k], self.staged[k + size]
            self.given[k], self.given[k + size] = lower, upper
            self.settled[k] = lower if lower > -infinite else -inf
            self.settled[k + size] = upper if upper < infinite else inf
            if lower > upper:
                self.is_crossed = True
        self.known = None
        return 0
