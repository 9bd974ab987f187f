"""One round of separation: ask the pool and the separators, choose among their cuts, and hand them to the LP."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Protocol

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip import parameters
from qpsolve.mip.context import Context
from qpsolve.mip.cuts.cut_sets import CutSets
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


class Separator(Protocol):
    """Of cuts that hold in the whole tree. It adds its work to the context's."""

    name: str

    def separate(self, x: Floats, found: Candidates) -> object: ...


class Separation:
    def __init__(self, context: Context, lp: LinearRelaxation, extra_separators: list[Separator]) -> None:
        problem = context.problem
        self.context = context
        self.lp = lp
        self.extra_separators = extra_separators
        self.n = problem.n
        self.m = problem.m
        A = sparse(problem.A)
        self.entries = A.nnz
        is_integer = np.asarray(context.domain.integer) != 0
        self.unit = np.concatenate((is_integer, self.whole_rows(A, is_integer))) * context.scales
        self.pool = CutPool(is_integer)

        # By separator
        self.failures: Counter[str] = Counter()  # in a row
        self.rest: Counter[str] = Counter()  # rounds until its next turn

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
        with self.counted("pooled cuts", found):
            self.pool.separate(x, self.held(), found)
            self.context.other_work += self.pool.transposed.nnz
        for separator in self.extra_separators:
            with self.counted(separator.name, found):
                separator.separate(x, found)
        if work:
            self.separate_afresh(work, found)
        began = self.context.work()
        rows, upper = found.choose(most_cuts, most_entries)
        self.context.other_work += found.work + ROUND_WORK
        if self.context.is_main:
            self.context.shared.statistics["cut selection"].add(1, self.context.work() - began, rows.rows)
        return rows, upper

    def separate_afresh(self, work: int, found: Candidates) -> None:
        """A separator that finds nothing rests for longer each time, unless no other finds anything."""
        point = self.point()
        generator = Generator(point, found)
        for name in sorted(SEPARATORS, key=lambda name: self.rest[name] > 0):
            if self.rest[name] > 0 and found.count:
                self.rest[name] -= 1
                continue
            before = found.count
            with self.counted(name, found):
                point.allow(work)
                SEPARATORS[name](generator, self.context.shared.chance).separate()
            self.failures[name] = 0 if found.count > before else self.failures[name] + 1
            self.rest[name] = min(2 ** self.failures[name] // 2, LONGEST_REST)

    @contextmanager
    def counted(self, name: str, found: Candidates) -> Iterator[None]:
        work, count = self.context.work(), found.count
        yield
        if self.context.is_main:
            self.context.shared.statistics[name].add(1, self.context.work() - work, found.count - count)

    def add(self, rows: SparseMatrix, upper: Floats) -> int:
        """Return how many of the cuts the LP had room for."""
        transposed = rows.T
        return self.lp.cuts.add(transposed, upper, self.pool.add(transposed, upper))
