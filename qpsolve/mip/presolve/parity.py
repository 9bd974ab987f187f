"""Equations of integers, taken modulo 2.

Each is divided by the greatest common divisor of its entries, and its even entries then drop out.
Gauss-Jordan elimination over GF(2) may leave 0 = 1, the value of a binary, or that two binaries are equal or
opposite. A row is a Python integer: bit 0 is its right-hand side, and binaries have the next bits, so that
the general integers are eliminated first.
"""

import numpy as np

from qpsolve.linalg.arrays import Ints, as_ints
from qpsolve.linalg.thresholds import LARGEST_INTEGRAL
from qpsolve.mip.domain.implications import binary_mask, integer_mask
from qpsolve.mip.presolve.edits import Edits
from qpsolve.mip.presolve.inequalities import Inequalities

MOST_EQUATIONS = 500  # elimination takes up to the square of this many steps
LONGEST_EQUATION = 100  # in odd entries
STEP_WORK = 50


class Parity:
    def __init__(self, rows: Inequalities) -> None:
        self.problem = rows.problem
        self.variables: list[int] = []  # by bit, from bit 1 on
        self.equations: list[int] = []
        self.work = 0
        is_equation = (self.problem.row_lower == self.problem.row_upper)[rows.row] & (rows.sign > 0)
        if (is_equation[rows.owner] & (np.abs(rows.a) > 1)).any():
            self.load(rows, np.flatnonzero(is_equation))

    def load(self, rows: Inequalities, equations: Ints) -> None:
        """None unless some have even entries, since propagation does about as well on the others."""
        is_whole = (rows.a == np.rint(rows.a)) & (np.abs(rows.a) < LARGEST_INTEGRAL)
        is_usable = np.zeros(rows.count, bool)
        is_usable[equations] = np.abs(rows.limit[equations]) < LARGEST_INTEGRAL
        is_usable &= rows.sums(~(is_whole & integer_mask(self.problem)[rows.variable])) == 0
        entries = np.flatnonzero(is_usable[rows.owner])
        owner, a = rows.owner[entries], rows.a[entries].astype(np.int64)
        divisor = np.zeros(rows.count, np.int64)
        np.gcd.at(divisor, owner, a)
        divisor = np.maximum(divisor, 1)
        is_odd = (a // divisor[owner]) & 1 == 1
        odd = np.bincount(owner[is_odd], minlength=rows.count)
        usable = np.flatnonzero(is_usable & (odd <= LONGEST_EQUATION) & (np.fmod(rows.limit, divisor) == 0))
        has_even = odd[usable] < rows.length[usable]
        if not has_even.any():
            return
        chosen = usable[np.lexsort((odd[usable], ~has_even))[:MOST_EQUATIONS]]
        entries = entries[is_odd & np.isin(owner, chosen)]
        variables = np.unique(rows.variable[entries])
        self.variables = variables[np.argsort(~binary_mask(self.problem)[variables], kind="stable")].tolist()
        bit = {j: 2 << place for place, j in enumerate(self.variables)}
        by_row = {i: int(rows.limit[i]) // int(divisor[i]) & 1 for i in chosen.tolist()}
        for i, j in zip(rows.owner[entries].tolist(), rows.variable[entries].tolist(), strict=True):
            by_row[i] |= bit[j]
        self.equations = list(by_row.values())
        self.work += STEP_WORK * (len(entries) + len(chosen) ** 2 // 2)

    def eliminated(self) -> list[int]:
        done: list[int] = []
        left = self.equations
        while left:
            row, *left = left
            if row > 1:
                pivot = 1 << (row.bit_length() - 1)
                left = [other ^ row if other & pivot else other for other in left]
                done = [other ^ row if other & pivot else other for other in done]
            done.append(row)
        return done

    def apply(self, edits: Edits) -> int:
        """Return how many variables go."""
        is_binary = binary_mask(self.problem)
        fixed, pairs = [], []
        for row in self.eliminated():
            rhs, bits = row & 1, row >> 1
            if not bits:
                edits.is_infeasible = edits.is_infeasible or rhs == 1
            elif bits.bit_count() <= 2 and is_binary[last := self.variables[bits.bit_length() - 1]]:
                first = self.variables[(bits & -bits).bit_length() - 1]
                if first == last:
                    fixed.append(2 * last + 1 - rhs)
                else:
                    pairs.append((last, first, rhs))
        edits.fix(as_ints(fixed))
        if not pairs:
            return len(fixed)
        variables, binaries, at_zero = np.array(pairs).T
        return len(fixed) + edits.substitute(variables, binaries, 1.0 * at_zero, 1.0 - at_zero)
