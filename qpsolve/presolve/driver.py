"""Applies the rules in rounds, cheapest first, and restores a solution of what is left.

The scheme is that of Andersen and Andersen (1995): each reduction leaves a record on a stack, and postsolve
undoes them from last to first.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.linalg.clock import checkpoint_after, running_clock
from qpsolve.model.problem import Problem
from qpsolve.model.proofs import farkas_proof
from qpsolve.model.solution import Solution
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, SUPERBASIC, active_bounds, on_bound
from qpsolve.presolve.matrix import PresolveMatrix
from qpsolve.presolve.postsolve import PostsolveStack, Rule, undo_all
from qpsolve.presolve.rules.coefficients import CoefficientTightening
from qpsolve.presolve.rules.dependent_equations import DependentEquations
from qpsolve.presolve.rules.dominated_columns import DominatedColumns
from qpsolve.presolve.rules.doubleton_equations import DoubletonEquations
from qpsolve.presolve.rules.fixed_columns import FixedColumns
from qpsolve.presolve.rules.forcing_rows import ForcingRows
from qpsolve.presolve.rules.free_columns import FreeColumns
from qpsolve.presolve.rules.implied_rows import ImpliedRows
from qpsolve.presolve.rules.parallel_columns import ParallelColumns
from qpsolve.presolve.rules.parallel_rows import ParallelRows
from qpsolve.presolve.rules.redundant_rows import RedundantRows
from qpsolve.presolve.rules.singleton_rows import SingletonRows
from qpsolve.presolve.rules.slack_columns import SlackColumns
from qpsolve.presolve.rules.sparsification import Sparsification

SomeRule = TypeVar("SomeRule", bound=Rule)

MAX_ROUNDS = 40  # ends a long chain of reductions in which each round only enables the next
MIN_PROGRESS = 1e-3  # share of the rows and columns that a round must remove to earn another
MAX_PASSES = 4  # the same two, for the rules that look at the whole matrix
MIN_PASS_PROGRESS = 0.05


class Presolver:
    def __init__(self, problem: Problem, substitutes: bool = True, has_all_rows: bool = True) -> None:
        """`substitutes` allows the rules that combine rows or columns, or let one row stand for another.

        If more rows may come, every feasible point is kept, and a variable goes only by being fixed.
        """
        self.original = problem
        self.matrix = PresolveMatrix(problem)
        checkpoint_after(self.matrix.entries)
        self.stack = PostsolveStack(self.matrix)
        self.kept: Ints = np.zeros(0, np.int32)  # the items of the original that the reduced problem has
        self.needs_pivots = False  # whether the last solution had a basis that could not be restored
        self.rules: list[Rule] = []  # all of them, by the number that ends their records
        fixer = self.add(FixedColumns)
        substituter = self.add(FreeColumns)
        self.round_rules: list[Rule] = [
            self.add(SingletonRows),
            fixer,
            self.add(RedundantRows),
            self.add(ForcingRows, fixer),
        ]
        if has_all_rows:
            self.round_rules.append(self.add(DominatedColumns, fixer))
        if substitutes and has_all_rows:
            self.round_rules += [self.add(DoubletonEquations, substituter), substituter]
        if self.matrix.has_integers:
            self.round_rules.append(self.add(CoefficientTightening))
        # The rest look at the whole matrix, so they wait until the rounds have come to rest.
        self.pass_rules: list[Rule] = []  # run again for as long as they remove much
        self.final_rules: list[Rule] = []  # run once
        if substitutes and not has_all_rows:
            self.pass_rules += [self.add(ParallelRows), self.add(ImpliedRows)]
            self.final_rules += [self.add(Sparsification), self.add(DependentEquations)]
        elif substitutes:
            self.pass_rules += [
                self.add(ParallelRows),
                self.add(ImpliedRows),
                self.add(ParallelColumns, fixer, substituter),
            ]
            self.final_rules += [
                self.add(Sparsification),
                self.add(SlackColumns, substituter),
                self.add(DependentEquations),
            ]

    def add(self, kind: type[SomeRule], *helpers: Any) -> SomeRule:
        """Make a rule and give it its number. `helpers` are the other rules that it calls."""
        rule = kind(self.stack, len(self.rules), *helpers)
        self.rules.append(rule)
        return rule

    def run(self, must_stop: Callable[[], object]) -> Problem | None:
        """The reduced problem, or None if it looks infeasible or unbounded."""
        self.run_rounds(must_stop)
        for _ in range(MAX_PASSES):
            before = self.items_left()
            self.run_with_rounds(self.pass_rules, must_stop)
            if self.items_left() >= (1.0 - MIN_PASS_PROGRESS) * before:
                break
        for rule in self.final_rules:
            self.run_with_rounds([rule], must_stop)
        running_clock().work += self.matrix.work
        if self.matrix.failed:
            return None
        reduced, self.kept = self.matrix.reduced(self.original)
        return reduced

    def merged_columns(self) -> Ints:
        """The variables of the original whose place a sum of parallel columns has taken."""
        merged = [np.asarray(rule.is_merged) for rule in self.rules if isinstance(rule, ParallelColumns)]
        return np.flatnonzero(merged)

    def items_left(self) -> int:
        return self.matrix.n + self.matrix.m - self.matrix.removed

    def run_with_rounds(self, rules: list[Rule], must_stop: Callable[[], object]) -> None:
        if not self.matrix.failed and self.matrix.entries and self.apply(rules):
            self.run_rounds(must_stop)

    def run_rounds(self, must_stop: Callable[[], object]) -> None:
        for _ in range(MAX_ROUNDS):
            self.matrix.round += 1
            left = self.items_left()
            if must_stop() or self.apply(self.round_rules) <= MIN_PROGRESS * left:
                return

    def apply(self, rules: list[Rule]) -> int:
        """Sweep once with each, and return the number of reductions."""
        before = sum(rule.applied for rule in self.rules)
        for rule in rules:
            checkpoint_after(self.matrix.entries)
            rule.apply()
        return sum(rule.applied for rule in self.rules) - before

    def restored_point(self, x: Floats) -> Floats:
        self.undo(x, multipliers=0.0, states=BASIC)
        return np.array(self.stack.x)

    def restored(self, solution: Solution) -> Solution:
        """Values, multipliers and a basis of the original problem."""
        problem = self.original
        n = problem.n
        farkas = None if solution.farkas is None else self.restored_proof(solution.farkas)
        self.undo(solution.values, solution.multipliers, solution.states)
        self.needs_pivots = not self.stack.has_basis and self.is_basis(solution.states)
        states = np.array(self.stack.state)
        multipliers = np.array(self.stack.multiplier)
        # FIXED is for bounds that are equal in the original, not for those that presolve made equal.
        equal = problem.all_lower == problem.all_upper
        by_sign = np.where(multipliers >= 0, AT_LOWER, AT_UPPER)
        is_active = on_bound(states)
        states[is_active] = np.where(equal, FIXED, np.where(states == FIXED, by_sign, states))[is_active]
        bounds = active_bounds(states, problem.all_lower, problem.all_upper)
        is_active &= np.isfinite(bounds)
        values = problem.with_rows(np.where(is_active[:n], bounds[:n], self.stack.x))
        values[is_active] = bounds[is_active]
        return replace(
            solution,
            values=values,
            multipliers=multipliers,
            states=states,
            scales=None,
            farkas=farkas,
            ray=None,
        )

    def is_basis(self, states: Ints) -> bool:
        """Of the reduced problem."""
        rows = np.count_nonzero(self.kept >= self.original.n)
        return np.count_nonzero(states == BASIC) == rows and SUPERBASIC not in states

    def restored_proof(self, farkas: Floats) -> Floats | None:
        """Farkas multipliers are the multipliers of a zero objective, and are restored in the same way."""
        self.stack.cost_weight = 0.0
        self.undo(np.zeros(len(farkas)), farkas, FIXED)
        self.stack.cost_weight = 1.0
        return farkas_proof(self.original, np.array(self.stack.multiplier)[self.original.n :])

    def undo(self, values: Floats, multipliers: Floats | float, states: Ints | int) -> None:
        """Put a solution of the reduced problem in the stack's vectors, and run postsolve on it."""
        columns = self.kept[self.kept < self.original.n]
        np.asarray(self.stack.x)[columns] = values[: len(columns)]
        np.asarray(self.stack.multiplier)[:] = 0.0
        np.asarray(self.stack.multiplier)[self.kept] = multipliers
        np.asarray(self.stack.state)[self.kept] = states
        self.stack.has_basis = True
        undo_all(self.stack, self.rules)
