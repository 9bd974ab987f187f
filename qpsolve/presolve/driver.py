"""Applies the rules in rounds, cheapest first, and restores a solution of what is left."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.linalg.clock import checkpoint_after, running_clock
from qpsolve.model.problem import Problem
from qpsolve.model.proofs import farkas_proof
from qpsolve.model.solution import Solution
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, active_bounds, on_bound
from qpsolve.presolve.matrix import PresolveMatrix
from qpsolve.presolve.postsolve import PostsolveStack, Rule, undo_all
from qpsolve.presolve.rules.coefficients import Coefficients
from qpsolve.presolve.rules.dominated_columns import DominatedColumns
from qpsolve.presolve.rules.doubleton_equations import DoubletonEquations
from qpsolve.presolve.rules.fixed_columns import FixedColumns
from qpsolve.presolve.rules.forcing_rows import ForcingRows
from qpsolve.presolve.rules.free_columns import FreeColumns
from qpsolve.presolve.rules.parallel_rows import ParallelRows
from qpsolve.presolve.rules.redundant_rows import RedundantRows
from qpsolve.presolve.rules.singleton_rows import SingletonRows
from qpsolve.presolve.rules.slack_columns import SlackColumns

SomeRule = TypeVar("SomeRule", bound=Rule)

MOST_ROUNDS = 40
WORTHWHILE = 1e-3  # share of the rows and columns that a round must remove to earn another


class Presolver:
    def __init__(self, problem: Problem, substitutes: bool = True) -> None:
        self.original, self.reducible = problem, PresolveMatrix(problem)
        checkpoint_after(self.reducible.entries)
        self.trail = PostsolveStack(self.reducible)
        self.rules: list[Rule] = []
        self.fixer, substituter = self.add(FixedColumns), self.add(FreeColumns)
        self.every_round: list[Rule] = [
            self.add(SingletonRows),
            self.fixer,
            self.add(RedundantRows),
            self.add(ForcingRows, self.fixer),
            self.add(DominatedColumns, self.fixer),
        ]
        if substitutes:
            self.every_round += [self.add(DoubletonEquations, substituter), substituter]
        if self.reducible.has_integers:
            self.every_round.append(self.add(Coefficients))
        # Each of these runs once, when the others have come to rest.
        self.later: list[Rule] = (
            [self.add(ParallelRows), self.add(SlackColumns, substituter)] if substitutes else []
        )
        self.kept: Ints = np.zeros(0, np.int32)

    def add(self, kind: type[SomeRule], *helpers: Any) -> SomeRule:
        rule = kind(self.trail, len(self.rules), *helpers)
        self.rules.append(rule)
        return rule

    def run(self, must_stop: Callable[[], object]) -> Problem | None:
        """The reduced problem, or None if it proves infeasible."""
        self.settle(self.every_round, must_stop)
        for rule in self.later:
            if self.apply([rule]):
                self.settle(self.every_round, must_stop)
        running_clock().work += self.reducible.work
        if self.reducible.failed:
            return None
        reduced, self.kept = self.reducible.reduced(self.original)
        return reduced

    def settle(self, rules: list[Rule], must_stop: Callable[[], object]) -> None:
        for _ in range(MOST_ROUNDS):
            self.reducible.round += 1
            left = self.reducible.n + self.reducible.m - self.reducible.removed
            if must_stop() or self.apply(rules) <= WORTHWHILE * left:
                return

    def apply(self, rules: list[Rule]) -> int:
        before = sum(rule.applied for rule in self.rules)
        for rule in rules:
            checkpoint_after(self.reducible.entries)
            rule.apply()
        return sum(rule.applied for rule in self.rules) - before

    def restored_point(self, x: Floats) -> Floats:
        self.undo(x, 0.0, BASIC)
        return np.array(self.trail.x)

    def restored(self, solution: Solution) -> Solution:
        """Values, multipliers and a basis of the original problem."""
        problem, n = self.original, self.original.n
        farkas = None if solution.farkas is None else self.restored_proof(solution.farkas)
        self.undo(solution.values, solution.multipliers, solution.states)
        states, multipliers = np.array(self.trail.state), np.array(self.trail.multiplier)
        equal = problem.all_lower == problem.all_upper
        by_sign = np.where(multipliers >= 0, AT_LOWER, AT_UPPER)
        held = on_bound(states)
        states[held] = np.where(equal, FIXED, np.where(states == FIXED, by_sign, states))[held]
        bounds = active_bounds(states, problem.all_lower, problem.all_upper)
        held &= np.isfinite(bounds)
        values = problem.with_rows(np.where(held[:n], bounds[:n], self.trail.x))
        values[held] = bounds[held]
        return replace(
            solution,
            values=values,
            multipliers=multipliers,
            states=states,
            scales=None,
            farkas=farkas,
            ray=None,
        )

    def restored_proof(self, farkas: Floats) -> Floats | None:
        """Farkas multipliers are the multipliers of a zero objective, and are restored in the same way."""
        self.trail.cost_weight = 0.0
        self.undo(np.zeros(len(farkas)), farkas, FIXED)
        self.trail.cost_weight = 1.0
        return farkas_proof(self.original, np.array(self.trail.multiplier)[self.original.n :])

    def undo(self, values: Floats, multipliers: Floats | float, states: Ints | int) -> None:
        columns = self.kept[self.kept < self.original.n]
        np.asarray(self.trail.x)[columns] = values[: len(columns)]
        np.asarray(self.trail.multiplier)[:] = 0.0
        np.asarray(self.trail.multiplier)[self.kept] = multipliers
        np.asarray(self.trail.state)[self.kept] = states
        undo_all(self.trail, self.rules)
