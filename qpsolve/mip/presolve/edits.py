"""The changes that a round of integer presolve makes. They remove no variable; the general rules do that."""

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, floats
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip.presolve.inequalities import Inequalities
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

SMALLEST_SLOPE = 1e-3  # these two keep the pivot of a substitution stable
LARGEST_SLOPE = 1e3


class Edits:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.lower, self.upper = problem.lower.copy(), problem.upper.copy()
        self.is_infeasible = False
        self.is_dropped = np.zeros(problem.m, bool)
        self.new_rows: list[tuple[SparseMatrix, Floats, Floats]] = []

    def fix(self, literals: Ints) -> None:
        """Make them true."""
        self.lower[literals[literals & 1 == 0] >> 1] = 1.0
        self.upper[literals[literals & 1 == 1] >> 1] = 0.0

    def rule_out(self, moves: Ints) -> None:
        """Variable j stays at its lower bound for 2j, and at its upper for 2j + 1."""
        rising, falling = moves[moves & 1 == 0] >> 1, moves[moves & 1 == 1] >> 1
        self.upper[rising] = self.lower[rising]
        self.lower[falling] = self.upper[falling]

    def substitute(self, variables: Ints, binaries: Ints, at_zero: Floats, at_one: Floats) -> int:
        """By equations of two variables. Return how many of them are stable, and free of rounding."""
        slope = at_one - at_zero
        is_exact = (at_zero + slope == at_one) & (at_one - slope == at_zero)
        usable = is_exact & (np.abs(slope) >= SMALLEST_SLOPE) & (np.abs(slope) <= LARGEST_SLOPE)
        count = int(usable.sum())
        if count:
            columns = np.concatenate((variables[usable], binaries[usable]))
            values = np.concatenate((np.ones(count), -slope[usable]))
            shape = count, self.problem.n
            rows = SparseMatrix.from_entries(shape, np.tile(np.arange(count), 2), columns, values)
            self.new_rows.append((rows, at_zero[usable], at_zero[usable]))
        return count

    def add_cliques(self, cliques: Ints, literals: Ints) -> None:
        """literals[k] is a member of cliques[k], and those are numbered from 0."""
        if len(cliques):
            negated = np.bincount(cliques, literals & 1)
            shape = len(negated), self.problem.n
            rows = SparseMatrix.from_entries(shape, cliques, literals >> 1, 1.0 - 2.0 * (literals & 1))
            self.new_rows.append((rows, floats(len(negated)) - np.inf, 1.0 - negated))

    def rewrite(self, rows: Inequalities, chosen: Ints, a: Floats, limit: Floats) -> None:
        """The chosen inequalities, which are one-sided, get these entries and limits."""
        if len(chosen):
            self.is_dropped[rows.row[chosen]] = True
            is_chosen = np.zeros(rows.count, bool)
            is_chosen[chosen] = True
            new = rows.entries.with_data(a).submatrix(np.ones(self.problem.n, bool), is_chosen).T
            self.new_rows.append((new, floats(new.rows) - np.inf, limit[is_chosen]))

    def are_none(self) -> bool:
        has_same_bounds = (self.lower == self.problem.lower).all() and (
            self.upper == self.problem.upper
        ).all()
        return has_same_bounds and not (self.is_infeasible or self.new_rows or self.is_dropped.any())

    def applied(self) -> Problem | None:
        """None if there is no point."""
        if self.is_infeasible or (self.lower > self.upper).any():
            return None
        problem, kept = self.problem, ~self.is_dropped
        A = sparse(problem.A)
        if not kept.all():
            A = A.submatrix(kept, np.ones(problem.n, bool))
        lower, upper = [self.lower, problem.row_lower[kept]], [self.upper, problem.row_upper[kept]]
        for rows, row_lower, row_upper in self.new_rows:
            A = A.above(rows)
            lower.append(row_lower)
            upper.append(row_upper)
        return problem.replaced(
            A=A, m=A.rows, all_lower=np.concatenate(lower), all_upper=np.concatenate(upper)
        )
