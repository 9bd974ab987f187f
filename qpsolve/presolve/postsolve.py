"""The stack on which reductions leave what their undo steps need, and the solution that those rebuild.

A record is whatever a rule pushes, with the rule's number on top. The multipliers are z for the variables and
y for the rows, with z = c + Hx - Aᵀy. Each undo step keeps that equation, the signs of the multipliers, and
one basic item for each row (Andersen and Andersen, 1995).
"""

import cython

from qpsolve.linalg.arrays import Floats, enlarged, floats, ints
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED
from qpsolve.presolve.matrix import PresolveMatrix
from qpsolve.presolve.sides import LOWER_SIDE, UPPER_SIDE


class PostsolveStack:
    """Pairs of an index and a value. `pop` returns the index and leaves the value in `popped_value`."""

    def __init__(self, matrix: PresolveMatrix) -> None:
        size = matrix.n + matrix.m
        self.matrix = matrix
        self.index = ints(4 * size)  # both grow on demand
        self.value = floats(4 * size)
        self.top = 0  # the number of pairs
        self.popped_value = 0.0
        # The solution that is being restored
        self.x = floats(matrix.n)
        self.multiplier = floats(size)  # z, then y
        self.state = ints(size)
        self.cost_weight = 1.0  # of the objective: 0 when the multipliers are a proof of infeasibility
        self.has_basis = (
            True  # False if the solution is right, but only a pivot could make its states a basis
        )

    def push(self, index: cython.int, value: float) -> None:
        if self.top == len(self.index):
            with cython.gil:
                self.index = enlarged(self.index, 2 * self.top)
                self.value = enlarged(self.value, 2 * self.top)
        self.index[self.top], self.value[self.top] = index, value
        self.top += 1

    def pop(self) -> int:
        self.top -= 1
        self.popped_value = self.value[self.top]
        return self.index[self.top]

    def push_row(self, i: cython.int, skipped: cython.int) -> None:
        """Its entries by variable, and then their number. Entry `skipped` is left out, or none for -1."""
        bottom = self.top
        e = self.matrix.head[self.matrix.n + i]
        while e >= 0:
            if e != skipped:
                self.push(self.matrix.column[e], self.matrix.value[e])
            e = self.matrix.next_in_row[e]
        self.push(self.top - bottom, 0.0)

    def push_column(self, j: cython.int, skipped: cython.int) -> None:
        """As `push_row`, by item n + i."""
        bottom = self.top
        e = self.matrix.head[j]
        while e >= 0:
            if e != skipped:
                self.push(self.matrix.n + self.matrix.row[e], self.matrix.value[e])
            e = self.matrix.next_in_column[e]
        self.push(self.top - bottom, 0.0)

    def pop_dot(self, vector: Floats) -> float:
        """Pop a row or column, and return its product with the vector."""
        count = self.pop()
        total = 0.0
        for _ in range(count):
            k = self.pop()
            total += self.popped_value * vector[k]
        return total

    def side(self, k: cython.int) -> int:
        """Its state, with equal bounds counted as the one that the multiplier's sign selects."""
        if self.state[k] == FIXED or not self.cost_weight:
            return AT_LOWER if self.multiplier[k] >= 0.0 else AT_UPPER
        return self.state[k]

    def transfer_bound(
        self, holder: cython.int, tightened_sides: cython.int, owner: cython.int, ratio: float
    ) -> bool:
        """If `holder` rests on a bound that it took from owner = ratio × holder + constant, swap their roles.

        `tightened_sides` is what `PresolveMatrix.tighten` returned.
        """
        side = self.side(holder)
        on_new_lower: bool = side == AT_LOWER and (tightened_sides & LOWER_SIDE) != 0
        on_new_upper: bool = side == AT_UPPER and (tightened_sides & UPPER_SIDE) != 0
        if not (on_new_lower or on_new_upper):
            if self.state[holder] == FIXED and tightened_sides:
                self.state[holder] = side
            return False
        self.state[owner] = AT_LOWER if (side == AT_LOWER) == (ratio > 0.0) else AT_UPPER
        self.multiplier[owner] = self.multiplier[holder] / ratio
        self.state[holder], self.multiplier[holder] = BASIC, 0.0
        return True


class Rule:
    """A kind of reduction. `sweep` applies it wherever it can, ending each record with `end_record`."""

    def __init__(self, stack: PostsolveStack, number: int) -> None:
        self.matrix = stack.matrix
        self.stack = stack
        self.n = stack.matrix.n  # row i is item n + i
        self.number = number  # by which postsolve finds the rule of a record
        self.applied = 0  # reductions so far

    def apply(self) -> None:
        with cython.nogil:
            self.sweep()

    def sweep(self) -> None:
        """Look at each row or column once, and reduce those that qualify."""

    def undo(self) -> None:
        """Pop one record, and extend the solution to the problem as it was before that reduction."""

    def end_record(self) -> None:
        self.stack.push(self.number, 0.0)
        self.applied += 1


def undo_all(stack: PostsolveStack, rules: list[Rule]) -> None:
    """The stack is left whole, so that another solution can be restored later."""
    top = stack.top
    while stack.top:
        rule: Rule = rules[stack.pop()]
        rule.undo()
    stack.top = top
