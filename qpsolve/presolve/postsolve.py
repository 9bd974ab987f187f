"""The stack on which reductions leave what their undo steps need, and the solution that those rebuild."""

import cython

from qpsolve.linalg.arrays import Floats, enlarged, floats, ints
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED
from qpsolve.presolve.matrix import PresolveMatrix


class PostsolveStack:
    """Pairs of an index and a value. `pop` returns the index and leaves the value in `taken_value`."""

    def __init__(self, problem: PresolveMatrix) -> None:
        size = problem.n + problem.m
        self.problem, self.top, self.taken_value = problem, 0, 0.0
        self.cost_weight = 1.0  # 0 when the multipliers are a proof of infeasibility
        self.index, self.value = ints(4 * size), floats(4 * size)
        self.x, self.multiplier, self.state = floats(problem.n), floats(size), ints(size)

    def push(self, index: cython.int, value: float) -> None:
        if self.top == len(self.index):
            with cython.gil:
                self.index = enlarged(self.index, 2 * self.top)
                self.value = enlarged(self.value, 2 * self.top)
        self.index[self.top], self.value[self.top] = index, value
        self.top += 1

    def pop(self) -> int:
        self.top -= 1
        self.taken_value = self.value[self.top]
        return self.index[self.top]

    def push_row(self, i: cython.int, skipped: cython.int) -> None:
        """Its entries but one, by variable, and then their number."""
        bottom, e = self.top, self.problem.head[self.problem.n + i]
        while e >= 0:
            if e != skipped:
                self.push(self.problem.column[e], self.problem.value[e])
            e = self.problem.next_in_row[e]
        self.push(self.top - bottom, 0.0)

    def push_column(self, j: cython.int, skipped: cython.int) -> None:
        """Its entries but one, by item n + i, and then their number."""
        bottom, e = self.top, self.problem.head[j]
        while e >= 0:
            if e != skipped:
                self.push(self.problem.n + self.problem.row[e], self.problem.value[e])
            e = self.problem.next_in_column[e]
        self.push(self.top - bottom, 0.0)

    def pop_dot(self, vector: Floats) -> float:
        """Pop a row or column, and return its product with the vector."""
        total, count = 0.0, self.pop()
        for _ in range(count):
            k = self.pop()
            total += self.taken_value * vector[k]
        return total

    def side(self, k: cython.int) -> int:
        """Its state, with equal bounds counted as the one that the multiplier's sign selects."""
        if self.state[k] == FIXED or not self.cost_weight:
            return AT_LOWER if self.multiplier[k] >= 0.0 else AT_UPPER
        return self.state[k]

    def hand_over(self, holder: cython.int, new_bounds: cython.int, owner: cython.int, ratio: float) -> bool:
        """If `holder` rests on a bound that it took from owner = ratio × holder + constant, swap their roles.

        `new_bounds` is what `PresolveMatrix.tighten` returned.
        """
        side = self.side(holder)
        if not ((side == AT_LOWER and new_bounds & 1) or (side == AT_UPPER and new_bounds & 2)):
            if self.state[holder] == FIXED and new_bounds:
                self.state[holder] = side
            return False
        self.state[owner] = AT_LOWER if (side == AT_LOWER) == (ratio > 0.0) else AT_UPPER
        self.multiplier[owner] = self.multiplier[holder] / ratio
        self.state[holder], self.multiplier[holder] = BASIC, 0.0
        return True


class Rule:
    """A kind of reduction. `sweep` applies it wherever it can, ending each record with `close`."""

    def __init__(self, trail: PostsolveStack, number: int) -> None:
        self.problem, self.trail, self.n = trail.problem, trail, trail.problem.n
        self.number, self.applied = number, 0

    def apply(self) -> None:
        with cython.nogil:
            self.sweep()

    def sweep(self) -> None:
        pass

    def undo(self) -> None:
        """Pop one record, and extend the solution to the problem as it was before that reduction."""

    def close(self) -> None:
        self.trail.push(self.number, 0.0)
        self.applied += 1


def undo_all(trail: PostsolveStack, rules: list[Rule]) -> None:
    """The trail is left whole, so that another solution can be restored later."""
    top = trail.top
    while trail.top:
        rule: Rule = rules[trail.pop()]
        rule.undo()
    trail.top = top
