"""Probing: try each of several literals, one of which must be true, and propagate.

They are the two values of a binary, or the members of a set-partitioning row. A literal that fails is false,
and a bound that follows from all the others holds. A variable that both values of a binary fix is a linear
function of it. Whatever else follows from a literal is an implication.

Savelsbergh (1994); Achterberg (2007), Constraint integer programming, section 10.6.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import HUGE
from qpsolve.mip.domain.cliques import CliqueTable
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.domain.implications import Implications
from qpsolve.mip.domain.sources import BRANCHING, CLIQUES, ROWS, UNEXPLAINED
from qpsolve.mip.parameters import IMPLICATIONS_PER_LITERAL
from qpsolve.mip.presolve.strengthening import Strengthening

PROBE_WORK = 50  # of a literal that implies nothing


class Prober:
    def __init__(self, domain: Domain, table: CliqueTable, room: int, strengthening: Strengthening) -> None:
        """There is room for so many implications. Those in the table are known already."""
        n = domain.n
        self.domain = domain
        self.table = table
        self.strengthening = strengthening
        self.successes = 0  # variables fixed or replaced

        # The budget
        self.deadline = 0  # in the domain's count of work, as is the next
        self.last_deadline = 0
        self.reward = 0  # by which a success puts the deadline off
        self.told = domain.work  # to the alarm

        # The bounds that have followed from each literal so far
        self.common = ints(2 * n)
        self.weakest = floats(2 * n)
        self.commons = -1  # before the first possible literal

        # By variable
        self.fixed_by = np.full(n, -1, np.int32)  # the last binary that fixed it by being 1
        self.at_zero, self.at_one = floats(n), floats(n)  # its values then
        self.replaced_by = np.full(n, -1, np.int32)

        # By implication
        self.literal = ints(room)
        self.bound = ints(room)
        self.value = floats(room)
        self.count = 0

    def allow(self, budget: cython.longlong, reward: cython.longlong, most: cython.longlong) -> None:
        self.deadline = self.domain.work + budget
        self.last_deadline = self.domain.work + most
        self.reward = reward

    def may_go_on(self) -> bool:
        if not self.domain.propagate() or self.domain.alarm.rings(self.domain.work - self.told):
            return False
        self.told = self.domain.work
        return self.domain.work <= min(self.deadline, self.last_deadline)

    def probe_variables(self, candidates: Ints) -> int:
        """Return how many the budget reached."""
        order: cython.int[::1] = candidates
        k: cython.int = 0
        with cython.nogil:
            while self.may_go_on() and k < len(order):
                j = order[k]
                if self.domain.upper[j] - self.domain.lower[j] == 1.0 and self.replaced_by[j] < 0:
                    self.probe_variable(j)
                k += 1
        return k

    def probe_partitions(self, cliques: SparseMatrix, chosen: Ints) -> None:
        order: cython.int[::1] = chosen
        k: cython.int = 0
        with cython.nogil:
            while self.may_go_on() and k < len(order):
                self.probe_partition(cliques, order[k])
                k += 1

    def probe_variable(self, j: cython.int) -> None:
        top = self.domain.top
        zero, one = self.domain.lower[j], self.domain.upper[j]
        self.commons = -1
        for side in range(2):
            literal = 2 * j + side
            if not self.assume(literal, zero if side else one):
                self.domain.undo(top)
                self.domain.imply(literal ^ 1, one if side else zero, UNEXPLAINED, 0)
                self.count_successes(top)
                return
            self.intersect(top)
            if zero == 0.0:
                self.note_fixings(literal, top)
                self.note_implications(literal, top)
                self.strengthening.apply(literal, self.domain)
            self.domain.undo(top)
        self.settle_common()

    def probe_partition(self, cliques: SparseMatrix, k: cython.int) -> None:
        """It ends as soon as the members have nothing in common."""
        self.commons = -1
        for e in range(cliques.start[k], cliques.start[k + 1]):
            literal = cliques.index[e]
            if self.domain.holds(literal ^ 1, literal & 1):
                continue
            if self.domain.holds(literal, 1 - (literal & 1)) or not self.commons or not self.may_go_on():
                return
            top = self.domain.top
            is_possible: bool = self.assume(literal, 1 - (literal & 1))
            if is_possible:
                self.intersect(top)
            self.domain.undo(top)
            if not is_possible:
                self.domain.imply(literal ^ 1, literal & 1, UNEXPLAINED, 0)
                self.count_successes(top)
        self.settle_common()

    def assume(self, bound: cython.int, value: float) -> bool:
        self.domain.work += PROBE_WORK
        self.domain.imply(bound, value, BRANCHING, 0)
        return self.domain.propagate()

    def intersect(self, top: cython.int) -> None:
        """Keep of the common bounds what also follows from the changes since `top`."""
        count = 0
        if self.commons < 0:
            for position in range(top, self.domain.top):
                if self.domain.latest[self.domain.bound[position]] == position:
                    self.common[count] = self.domain.bound[position]
                    self.weakest[count] = self.domain.value[position]
                    count += 1
        for k in range(self.commons):
            bound = self.common[k]
            if self.domain.latest[bound] >= top:
                value, other = self.domain.value[self.domain.latest[bound]], self.weakest[k]
                self.common[count] = bound
                self.weakest[count] = max(value, other) if bound & 1 else min(value, other)
                count += 1
        self.commons = count

    def settle_common(self) -> None:
        top = self.domain.top
        for k in range(self.commons):
            self.domain.imply(self.common[k], self.weakest[k], UNEXPLAINED, 0)
        self.count_successes(top)

    def count_successes(self, top: cython.int) -> None:
        self.domain.propagate()
        for position in range(top, self.domain.top):
            if self.is_fixing(position):
                self.succeed()

    def succeed(self) -> None:
        self.successes += 1
        self.deadline = min(self.deadline + self.reward, self.last_deadline)

    def is_fixing(self, position: cython.int) -> bool:
        bound = self.domain.bound[position]
        is_fixed: bool = self.domain.lower[bound >> 1] == self.domain.upper[bound >> 1]
        return is_fixed and self.domain.latest[bound] == position

    def note_fixings(self, literal: cython.int, top: cython.int) -> None:
        for position in range(top + 1, self.domain.top):
            k = self.domain.bound[position] >> 1
            if self.replaced_by[k] >= 0 or not self.is_fixing(position):
                continue
            if not literal & 1:
                self.fixed_by[k] = literal >> 1
                self.at_one[k] = self.domain.lower[k]
            elif self.fixed_by[k] == literal >> 1 and self.at_one[k] != self.domain.lower[k]:
                self.replaced_by[k] = literal >> 1
                self.at_zero[k] = self.domain.lower[k]
                self.succeed()

    def note_implications(self, literal: cython.int, top: cython.int) -> None:
        last = min(self.count + IMPLICATIONS_PER_LITERAL, len(self.literal))
        if self.count == last or self.domain.top == top + 1:
            return
        self.table.mark_neighbours(literal)
        for position in range(top + 1, self.domain.top):
            bound, value = self.domain.bound[position], self.domain.value[position]
            if self.domain.latest[bound] != position or self.table.is_marked(bound ^ 1):
                continue
            if abs(value) < HUGE and not self.is_stated(literal, position):
                self.literal[self.count] = literal
                self.bound[self.count] = bound
                self.value[self.count] = value
                self.count += 1
                if self.count == last:
                    return

    def is_stated(self, literal: cython.int, position: cython.int) -> bool:
        """Whether an implication, or a row of two variables, leads from the literal to the change."""
        reason = self.domain.reason[position]
        if self.domain.source[position] != ROWS:
            return self.domain.source[position] == CLIQUES and reason == literal
        first = self.domain.rows.rows.entries.start[reason]
        return self.domain.rows.rows.entries.end[reason] == first + 2 and (
            self.domain.rows.rows.entries.index[first] == literal >> 1
            or self.domain.rows.rows.entries.index[first + 1] == literal >> 1
        )

    def implications(self) -> Implications:
        found = Implications(np.asarray(self.literal), np.asarray(self.bound), np.asarray(self.value))
        return found[np.arange(self.count)]

    def substitutions(self) -> tuple[Ints, Ints, Floats, Floats]:
        """Variables, the binaries that decide them, and their values at 0 and at 1."""
        binaries = np.asarray(self.replaced_by)
        k = np.flatnonzero(binaries >= 0)
        return k, binaries[k], np.asarray(self.at_zero)[k], np.asarray(self.at_one)[k]
