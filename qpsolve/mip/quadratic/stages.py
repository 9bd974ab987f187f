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
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.domain.implications import binary_mask, integer_mask
from qpsolve.mip.quadratic.epigraph import Epigraph
from qpsolve.mip.quadratic.on_off import OnOffVariables
from qpsolve.mip.quadratic.squares import as_squares, blocks_of, spare_share
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

LEAST_ON = 1e-6  # of a switch, to divide by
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
        self.on_off = OnOffVariables(domain)
        is_curved = np.diff(self.H.indptr) > 0
        is_squared = is_curved & ~binary_mask(problem)
        if is_squared.any():
            budget = parameters.FREE_SWITCH_WORK + parameters.SWITCH_WORK * self.entries
            self.on_off.find(problem.binaries, budget)
        self.work = domain.work + self.H.nnz
        self.is_switched: Mask = is_squared & (np.asarray(self.on_off.literal) >= 0)
        self.is_favoured: Mask = self.is_switched | (is_curved & integer_mask(problem))
        self.curved = int(is_curved.sum())
        self.squares = int(is_squared.sum()) + sum(int(self.is_favoured[b].sum()) for b in self.blocks)
        self.factor_entries = sum(len(block) * (len(block) + 1) // 2 for block in self.blocks)

    def first_stage(self) -> Stage:
        if self.factor_entries > parameters.LARGEST_FACTOR:
            return Stage.ONLY_QP_NODES
        if self.blocks:
            return Stage.QP_NODES if self.is_sparse or self.is_switched.any() else Stage.ONLY_QP_NODES
        has_few_squares = self.squares <= parameters.FEW_SQUARES * self.problem.m
        is_clear = self.entries >= parameters.TINY_QP and (has_few_squares or self.is_tightened)
        return Stage.PLAIN_OUTER if is_clear else Stage.QP_NODES

    @property
    def is_sparse(self) -> bool:
        return self.factor_entries <= self.entries

    @cached_property
    def spare_diagonal(self) -> Floats:
        """Curvature that the favoured variables can certainly have in squares of their own."""
        diagonal = self.H.diagonal() * self.is_favoured
        for block in self.blocks:
            diagonal[block] *= spare_share(self.H, block) if diagonal[block].any() else 0.0
        return diagonal

    @property
    def is_tightened(self) -> bool:
        """Whether perspectives and chords would apply to most of the quadratic variables."""
        return bool(np.count_nonzero(self.spare_diagonal) >= parameters.TIGHTENED_SHARE * self.curved)

    def gain_at(self, x: Floats) -> float:
        """What they would add to the objective at a point of the relaxation."""
        literal = np.asarray(self.on_off.literal)
        off = np.where(self.is_switched, np.abs((literal & 1) - x[literal >> 1]), 0.0)
        by_perspective = (x - np.asarray(self.on_off.lower)) ** 2 * off / np.maximum(1 - off, LEAST_ON)
        by_chord = integer_mask(self.problem) * (x % 1) * (1 - x % 1)
        return float(self.spare_diagonal @ np.maximum(by_perspective, by_chord)) / 2

    def work_for_qp_nodes(self, root: Floats, gap: float) -> float:
        """Before the outer approximation gets its turn. With a dense factor, its iterations are no cheaper."""
        work = parameters.QP_WORK * (self.entries + self.factor_entries + SQUARE_ENTRIES * self.squares)
        if not self.is_tightened:
            return parameters.QP_PATIENCE * work if self.is_sparse else math.inf
        is_promising = (
            self.is_sparse or math.isinf(gap) or self.gain_at(root) >= parameters.PROMISING_GAIN * gap
        )
        return work if is_promising else parameters.QP_PATIENCE * work

    def epigraph(self) -> Epigraph | None:
        self.work += SPLITTING_WORK * sum(len(block) ** 3 for block in self.blocks)
        reach = np.maximum(-self.problem.lower, self.problem.upper)
        squares = as_squares(self.H, self.blocks, self.is_favoured, reach)
        return None if squares is None else Epigraph(self.problem, squares, self.on_off)
