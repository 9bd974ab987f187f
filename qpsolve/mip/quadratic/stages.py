"""Which relaxation a search with a Hessian uses, and when it gives way to the next.

QP nodes are exact and need few iterations, but have neither perspectives nor cuts. The outer approximation
has both, but pays for each digit of each square with a round of tangents. So the structure decides only
where it is clear. Otherwise the cheaper stage runs for about as much work as the next would need to start.
"""

import math
from enum import IntEnum
from functools import cached_property

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask
from qpsolve.mip import parameters
from qpsolve.mip.context import Context
from qpsolve.mip.domain.implications import binary_mask, integer_mask
from qpsolve.mip.quadratic.epigraph import Epigraph
from qpsolve.mip.quadratic.on_off import OnOffVariables
from qpsolve.mip.quadratic.squares import as_squares, blocks_of, even_diagonal
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

LEAST_ON = 1e-6  # of a switch, to divide by
SQUARE_ENTRIES = 12  # that the rows of one square's tangents add to the LP
BLOCK_WORK = 200_000  # that splitting any block is worth
SPLITTING_WORK = 5  # for the cube of the size of a block


class Stage(IntEnum):
    FIRST = 0  # not yet chosen
    QP_NODES = 1  # until the outer approximation is worth a try
    PLAIN_OUTER = 2  # without cuts and sub-MIPs, which a small tree would not repay
    FULL_OUTER = 3
    ONLY_QP_NODES = 4


class Structure:
    """Of a problem's Hessian. Each fact is found when it is first needed, which a short search never does."""

    def __init__(self, context: Context, problem: Problem) -> None:
        assert problem.hessian is not None
        self.context = context
        self.problem = problem
        self.H = sparse(problem.hessian)
        self.entries = sparse(problem.A).nnz
        self.is_curved = np.diff(self.H.indptr) > 0
        self.is_squared = self.is_curved & ~binary_mask(problem)

    def first_stage(self) -> Stage:
        if self.entries < parameters.TINY_QP or self.H.nnz > self.is_curved.sum():
            return Stage.QP_NODES
        has_few_squares = self.is_squared.sum() <= parameters.FEW_SQUARES * self.problem.m
        return Stage.PLAIN_OUTER if has_few_squares or self.is_tightened else Stage.QP_NODES

    @cached_property
    def blocks(self) -> list[Ints]:
        return blocks_of(self.H)

    @cached_property
    def factor_entries(self) -> int:
        return sum(len(block) * (len(block) + 1) // 2 for block in self.blocks)

    @cached_property
    def on_off(self) -> OnOffVariables:
        domain = self.context.reduction.new_domain()
        found = OnOffVariables(domain)
        if self.is_squared.any():
            found.find(
                self.problem.binaries, parameters.FREE_ON_OFF_WORK + parameters.ON_OFF_WORK * self.entries
            )
            self.charge(
                "on-off variables", domain.work, (np.asarray(found.literal)[self.is_squared] >= 0).sum()
            )
        return found

    @cached_property
    def is_switched(self) -> Mask:
        return self.is_squared & (np.asarray(self.on_off.literal) >= 0)

    @cached_property
    def is_favoured(self) -> Mask:
        """Whether a square of its own would have a tighter relaxation."""
        return self.is_switched | (self.is_curved & integer_mask(self.problem))

    @property
    def is_sparse(self) -> bool:
        return self.factor_entries <= self.entries

    @cached_property
    def spare_diagonal(self) -> Floats:
        """Curvature that the favoured variables can certainly have in squares of their own."""
        diagonal = self.H.diagonal()
        for block in self.blocks:
            may_spare = self.is_favoured[block].any() and (diagonal[block] > 0).all()
            diagonal[block] = even_diagonal(self.H, block) if may_spare else 0.0
        return diagonal * self.is_favoured

    @property
    def is_tightened(self) -> bool:
        """Whether perspectives and chords would apply to most of the quadratic variables."""
        return bool(
            np.count_nonzero(self.spare_diagonal) >= parameters.TIGHTENED_SHARE * self.is_curved.sum()
        )

    def gain_at(self, x: Floats) -> float:
        """What they would add to the objective at a point of the relaxation."""
        literal = np.asarray(self.on_off.literal)
        off = np.where(self.is_switched, np.abs((literal & 1) - x[literal >> 1]), 0.0)
        by_perspective = (x - np.asarray(self.on_off.lower)) ** 2 * off / np.maximum(1 - off, LEAST_ON)
        by_chord = integer_mask(self.problem) * (x % 1) * (1 - x % 1)
        return float(self.spare_diagonal @ np.maximum(by_perspective, by_chord)) / 2

    def work_for_qp_nodes(self, root: Floats, gap: float) -> float:
        """Before the outer approximation gets its turn. A dense factor makes its iterations dear."""
        if self.factor_entries > parameters.LARGEST_FACTOR:
            return math.inf
        work = parameters.QP_WORK * (
            self.entries + self.factor_entries + SQUARE_ENTRIES * int(self.is_squared.sum())
        )
        if not self.is_tightened:
            return parameters.QP_PATIENCE * work if self.is_sparse else math.inf
        is_promising = (
            self.is_sparse or math.isinf(gap) or self.gain_at(root) >= parameters.PROMISING_GAIN * gap
        )
        return work if is_promising else parameters.QP_PATIENCE * work

    def epigraph(self) -> Epigraph | None:
        reach = np.maximum(-self.problem.lower, self.problem.upper)
        squares = as_squares(self.H, self.blocks, self.is_favoured, reach)
        if self.blocks:
            work = sum(BLOCK_WORK + SPLITTING_WORK * len(block) ** 3 for block in self.blocks)
            self.charge("splitting the Hessian", work, 0 if squares is None else len(self.blocks))
        return None if squares is None else Epigraph(self.problem, squares, self.on_off)

    def charge(self, part: str, work: int, successes: int) -> None:
        self.context.other_work += work
        if self.context.is_main:
            self.context.shared.statistics[part].add(1, work, int(successes))
