"""Integer presolve: the general rules, and rounds of the integer rules in between, while they make progress.

Every point of the smaller problem lifts to a point of the larger in which the kept variables have the same
values, but for merged parallel columns. So the implications among the others stay true.

A variable that equations keep whole is an integer here, like any other. If they still do at the end, it
becomes continuous again, so that the search does not branch on it. One that is only whole at some optimum is
left to the search, since an integer that was substituted out must not depend on it.
"""

from collections.abc import Callable

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints, ints
from qpsolve.linalg.clock import running_clock
from qpsolve.mip import parameters
from qpsolve.mip.divisors import with_rounded_rows
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.domain.implications import Implications
from qpsolve.mip.implied_integers import implied_integers, with_integers, without_integers
from qpsolve.mip.presolve.linearization import carried_through, linearized
from qpsolve.mip.presolve.round import Round, domain_with
from qpsolve.mip.statistics import Statistics
from qpsolve.model.problem import Problem
from qpsolve.presolve.driver import Presolver


class Reduction:
    """`problem` is what is left, or None if no integer point exists."""

    def __init__(
        self,
        problem: Problem,
        passes: int,
        must_stop: Callable[[], object],
        known: Implications | None = None,
        effort: float = 1.0,
        has_all_rows: bool = True,
    ) -> None:
        """If more rows may come, every integer point is kept, and a variable goes only by being fixed."""
        self.has_all_rows = has_all_rows
        self.n = problem.n
        self.stages: list[Presolver] = []
        self.statistics = Statistics()
        self.implications = Implications()
        self.narrow: Problem | None = None  # what was left, if that has been widened
        self.added = 0  # variables, by widening

        # By variable that is left
        self.is_implied: Mask = np.zeros(problem.n, bool)  # an integer
        self.probes = ints(problem.n)

        self.problem = linearized(problem, self.statistics)
        if passes and self.problem is not None:
            self.implications = known or self.implications
            self.reduce(self.problem, passes, must_stop, effort)

    def reduce(self, problem: Problem, passes: int, must_stop: Callable[[], object], effort: float) -> None:
        self.presolve(problem, must_stop)
        for _ in range(passes - 1):
            if self.problem is None or not self.problem.n or must_stop():
                break
            before = self.problem
            edited = self.after_round(before, effort)
            if edited is None:
                self.problem = None
            elif edited is not before:
                self.presolve(edited, must_stop)
            if self.problem is None or not has_shrunk(before, self.problem):
                break
        if self.problem is not None:
            self.finish(self.problem)

    def finish(self, problem: Problem) -> None:
        self.implications = self.implications.tidied(problem)
        relaxed = self.is_implied
        if relaxed.any():
            relaxed &= implied_integers(without_integers(problem, relaxed), by_equations_only=True)
            problem = without_integers(problem, relaxed)
        self.is_implied = relaxed | implied_integers(problem, by_equations_only=not self.has_all_rows)
        self.problem = without_integers(with_integers(problem, self.is_implied), self.is_implied)
        self.statistics["implied integers"].add(1, 0, int(self.is_implied.sum()))

    def after_round(self, problem: Problem, effort: float) -> Problem | None:
        """The same object if nothing changes."""
        implied = implied_integers(problem, by_equations_only=True)
        self.is_implied |= implied
        problem = with_integers(problem, implied)
        began = self.work()
        rules = Round(problem, self.implications.tidied(problem), effort, self.statistics)
        edits = rules.run(self.probes, self.has_all_rows)
        running_clock().work += self.work() - began
        self.implications = rules.implications
        edited = problem if edits.are_none() else edits.applied()
        return None if edited is None else linearized(edited, self.statistics)

    def presolve(self, problem: Problem, must_stop: Callable[[], object]) -> None:
        """Reductions that round too much are dropped: first those that combine rows, and then all."""
        reduced: Problem | None = problem
        for substitutes in True, False:
            presolver = Presolver(problem, substitutes, self.has_all_rows)
            smaller = presolver.run(must_stop)
            self.statistics["presolve"].add(1, presolver.matrix.work, 0)
            if not presolver.matrix.is_inexact:
                self.statistics["presolve"].successes += presolver.matrix.removed
                self.stages.append(presolver)
                reduced = None if smaller is None else carried_through(presolver, smaller)
                if smaller is not None:
                    self.follow(presolver)
                break
        self.problem = None if reduced is None else with_rounded_rows(reduced)

    def follow(self, stage: Presolver) -> None:
        """Take what is known of the variables into the stage's reduced problem."""
        n = len(self.probes)
        kept = stage.kept[stage.kept < n]
        number = np.full(n, -1)
        number[kept] = np.arange(len(kept))
        number[stage.merged_columns()] = -1
        self.implications = self.implications.renumbered(number)
        self.is_implied = self.is_implied[kept]
        self.probes = self.probes[kept]

    def work(self) -> int:
        return sum(effort.work for effort in self.statistics.values())

    def with_implied_integers(self) -> tuple[Problem, Implications]:
        """The problem that is left and its implications, as propagation and cuts may see them."""
        assert self.problem is not None
        if not self.is_implied.any():
            return self.problem, self.implications
        problem = with_integers(self.problem, self.is_implied)
        return problem, self.implications.tidied(problem)

    def new_domain(self) -> Domain:
        return domain_with(*self.with_implied_integers())

    def widen(self, problem: Problem) -> None:
        """Go on with further variables and rows, which only the relaxation needs."""
        assert self.problem is not None
        self.narrow, self.problem = self.problem, problem
        self.added = problem.n - self.narrow.n
        self.is_implied = np.pad(self.is_implied, (0, self.added))

    def lifted(self, x: Floats) -> Floats:
        x = x[: len(x) - self.added]
        for stage in reversed(self.stages):
            x = stage.restored_point(x)
        return x

    def kept_variables(self) -> Ints:
        """The variable of the given problem that each one left stands for. Any will do for an added one."""
        return as_ints(self.projected(np.arange(self.n, dtype=float)))

    def projected(self, x: Floats) -> Floats:
        for stage in self.stages:
            x = x[stage.kept[stage.kept < len(x)]]
        return np.pad(x, (0, self.added), "edge") if self.added else x


def has_shrunk(before: Problem, after: Problem) -> bool:
    share = 1.0 - parameters.PRESOLVE_PROGRESS
    return after.n < share * before.n or after.m < share * before.m
