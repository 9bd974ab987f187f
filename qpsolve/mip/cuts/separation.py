"""One round: ask the pool and the separators, choose among their cuts, and hand those to the LP."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip import parameters
from qpsolve.mip.context import Context
from qpsolve.mip.cuts.cut_sets import CutSets
from qpsolve.mip.cuts.from_implications import implication_separators
from qpsolve.mip.cuts.generator import Generator
from qpsolve.mip.cuts.paths import Paths
from qpsolve.mip.cuts.point import Point
from qpsolve.mip.cuts.pool import CutPool
from qpsolve.mip.cuts.selection import Candidates
from qpsolve.mip.cuts.tableau import Tableau
from qpsolve.mip.cuts.variable_bounds import VariableBounds
from qpsolve.mip.cuts.zero_half import ZeroHalf
from qpsolve.mip.relaxation.linear import LinearRelaxation
from qpsolve.model.matrices import sparse

SEPARATORS: dict[str, Any] = {
    "variable bound cuts": VariableBounds,
    "path cuts": Paths,
    "cut-set cuts": CutSets,
    "zero-half cuts": ZeroHalf,
    "Gomory cuts": Tableau,
}
ROUND_WORK = 200_000  # that the interpreter's part of a round is worth
LONGEST_REST = 16  # rounds that a fruitless separator sits out
LEAST_EFFORT = 0.25  # factors on the work that a separator is allowed
MOST_EFFORT = 2.0
EFFORT_PER_SHARE = 4.0


class Turn(NamedTuple):
    name: str
    work: int
    first: int  # of the candidates that it found
    end: int


@dataclass
class Record:
    """How a separator has fared. It gets work by its share of the chosen cuts, and rests if it has none."""

    effort: float = 1.0
    failures: int = 0  # in a row
    rest: int = 0  # rounds until its next turn

    def note(self, share: float) -> None:
        self.effort = 0.5 * (self.effort + min(LEAST_EFFORT + EFFORT_PER_SHARE * share, MOST_EFFORT))
        self.failures = 0 if share else self.failures + 1
        self.rest = min(self.failures**2 // 2, LONGEST_REST)


class Separation:
    def __init__(self, context: Context, lp: LinearRelaxation) -> None:
        problem = context.problem
        self.context = context
        self.lp = lp
        self.n = problem.n
        self.m = (context.reduction.narrow or problem).m  # paths follow no others
        A = sparse(problem.A)
        self.entries = A.nnz
        is_integer = np.asarray(context.domain.integer) != 0
        self.unit = np.concatenate((is_integer, self.whole_rows(A, is_integer))) * context.scales
        self.pool = CutPool(is_integer)
        self.records = {name: Record() for name in SEPARATORS}
        self.turns: list[Turn] = []  # of the present round

    @cached_property
    def from_implications(self) -> Sequence[Any]:
        return implication_separators(self.context)

    def whole_rows(self, A: SparseMatrix, is_integer: Mask) -> Mask:
        is_spoilt = ~is_integer[A.entry_columns()] | (A.data != np.rint(A.data))
        is_whole = np.bincount(A.indices, is_spoilt, A.rows) == 0
        for bound in self.context.problem.row_lower, self.context.problem.row_upper:
            is_whole &= bound == np.rint(bound)
        return is_whole

    def held(self) -> Ints:
        """The numbers of the LP's cuts."""
        return np.asarray(self.lp.cuts.number)[self.lp.cuts.in_use()]

    def point(self) -> Point:
        basis, domain = self.lp.basis, self.context.domain
        lower = np.concatenate((domain.global_lower, np.asarray(basis.lower)[self.n :]))
        upper = np.concatenate((domain.global_upper, np.asarray(basis.upper)[self.n :]))
        cut_unit = np.zeros(self.lp.cuts.slots)
        cut_unit[self.lp.cuts.in_use()] = self.pool.unit[self.pool.places(self.held())]
        return Point(basis, lower, upper, np.concatenate((self.unit, cut_unit)), self.m)

    def separate(
        self, work: int, longest: int, most_cuts: int, most_entries: int
    ) -> tuple[SparseMatrix, Floats]:
        """The best cuts for the LP's point, with their upper bounds. `work` is for each separator."""
        found = Candidates(self.n, parameters.CUT_CANDIDATES + 6 * self.m, longest)
        x = np.array(self.lp.x)
        self.turns.clear()
        with self.turn("pooled cuts", found):
            self.pool.separate(x, self.held(), found)
            self.context.other_work += self.pool.transposed.nnz
        for separator in self.from_implications:
            with self.turn(separator.name, found):
                before = separator.work
                separator.separate(x, found)
                self.context.other_work += separator.work - before
        self.separate_afresh(work, found)
        with self.turn("cut selection", found):
            rows, upper = found.choose(most_cuts, most_entries)
            self.context.other_work += found.work + ROUND_WORK
        self.settle_accounts(np.array(found.chosen, int))
        return rows, upper

    def separate_afresh(self, work: int, found: Candidates) -> None:
        """Those that rest come last, and get a turn after all if nothing has been found."""
        point = self.point()
        generator = Generator(point, found)
        for name in sorted(SEPARATORS, key=lambda name: self.records[name].rest > 0):
            record = self.records[name]
            if record.rest and found.count:
                record.rest -= 1
                continue
            with self.turn(name, found):
                point.allow(int(record.effort * work))
                SEPARATORS[name](generator, self.context.shared.chance).separate()

    @contextmanager
    def turn(self, name: str, found: Candidates) -> Iterator[None]:
        began, first = self.context.work(), found.count
        yield
        self.turns.append(Turn(name, self.context.work() - began, first, found.count))

    def settle_accounts(self, chosen: Ints) -> None:
        """A separator's successes are those of its cuts that were chosen."""
        for turn in self.turns:
            successes = int(np.count_nonzero((turn.first <= chosen) & (chosen < turn.end)))
            if turn.name in self.records:
                self.records[turn.name].note(successes / max(len(chosen), 1))
            if self.context.is_main:
                successes = len(chosen) if turn is self.turns[-1] else successes
                self.context.shared.statistics[turn.name].add(1, turn.work, successes)

    def add(self, rows: SparseMatrix, upper: Floats) -> int:
        """Return how many of the cuts the LP had room for."""
        transposed = rows.T
        return self.lp.cuts.add(transposed, upper, self.pool.add(transposed, upper))
