"""Which relaxation a search with a Hessian uses, and when it gives way to the next.

QP nodes are exact and need few iterations, but have neither perspectives nor cuts. The outer approximation
has both, but pays for each digit of each square with a round of tangents. So the structure decides only
where it is clear. Otherwise the cheaper stage runs for about as much work as the next would need to start.
"""

from enum import IntEnum

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask
from qpsolve.mip import parameters
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.domain.implications import binary_mask, integer_mask
from qpsolve.mip.quadratic.epigraph import Epigraph
from qpsolve.mip.quadratic.squares import as_squares, blocks_of
from qpsolve.mip.quadratic.switches import Switches
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

SQUARE_ENTRIES = 12  # that the rows of one square's tangents add to the LP
SPLITTING_WORK = 20  # for the cube of the size of a block


class Stage(IntEnum):
    FIRST = 0  # not yet chosen
    QP_NODES = 1  # until the outer approximation is worth a try
    PLAIN_OUTER = 2  # without cuts and sub-MIPs, which a small tree would not repay
    FULL_OUTER = 3
    ONLY_QP_NODES = 4


class Structure:
    """Of a problem's Hessian. Nothing is factorized before `epigraph`."""

    def __init__(self, problem: Problem, domain: Domain) -> None:
        assert problem.hessian is not None
        self.problem = problem
        self.H = sparse(problem.hessian)
        self.entries = sparse(problem.A).nnz
        self.blocks: list[Ints] = blocks_of(self.H)
        self.switches = Switches(domain)
        is_curved = np.diff(self.H.indptr) > 0
        is_squared = is_curved & ~binary_mask(problem)
        if is_squared.any():
            budget = parameters.FREE_SWITCH_WORK + parameters.SWITCH_WORK * self.entries
            self.switches.find(problem.binaries, budget)
        self.work = domain.work + self.H.nnz
        self.is_switched: Mask = is_squared & (np.asarray(self.switches.literal) >= 0)
        self.is_favoured: Mask = self.is_switched | (is_curved & integer_mask(problem))
        self.squares = int(is_squared.sum()) + sum(int(self.is_favoured[b].sum()) for b in self.blocks)
        self.factor_entries = sum(len(block) * (len(block) + 1) // 2 for block in self.blocks)

    def first_stage(self) -> Stage:
        if self.factor_entries > parameters.LARGEST_FACTOR:
            return Stage.ONLY_QP_NODES
        if self.factor_entries > self.entries and not self.is_switched.any():
            return Stage.ONLY_QP_NODES
        if self.blocks or self.entries + self.H.nnz < parameters.TINY_QP:
            return Stage.QP_NODES
        is_mostly_switched = self.is_switched.sum() >= parameters.SWITCHED_SHARE * self.squares
        return Stage.PLAIN_OUTER if is_mostly_switched or self.has_few_squares() else Stage.QP_NODES

    def has_few_squares(self) -> bool:
        return self.squares <= parameters.FEW_SQUARES * self.problem.m

    def outer_work(self) -> int:
        """A guess at what a short search with the outer approximation takes."""
        size = self.entries + self.factor_entries + SQUARE_ENTRIES * self.squares
        return parameters.OUTER_WORK * self.squares * size

    def epigraph(self) -> Epigraph | None:
        self.work += SPLITTING_WORK * sum(len(block) ** 3 for block in self.blocks)
        reach = np.maximum(-self.problem.lower, self.problem.upper)
        squares = as_squares(self.H, self.blocks, self.is_favoured, reach)
        return None if squares is None else Epigraph(self.problem, squares, self.switches)


def perspective_gain(epigraph: Epigraph, x: Floats) -> float:
    """By how much perspectives and chords raise the objective at a point of the QP's relaxation."""
    own = epigraph.count - epigraph.factor.rows
    value, literal = x[epigraph.variable[:own]], epigraph.literal[:own]
    off = np.where(literal < 0, 0.0, np.abs((literal & 1) - x[literal >> 1]))
    by_switch = (value - epigraph.off_lower[:own]) ** 2 * off / np.maximum(1 - off, 1e-6)
    by_chord = epigraph.is_integer[:own] * (value % 1) * (1 - value % 1)
    by_binaries = (epigraph.problem.c - epigraph.linear.c[: len(x)]) @ (x * (x - 1))
    return float((epigraph.cost / epigraph.unit)[:own] @ np.maximum(by_switch, by_chord) + by_binaries)
