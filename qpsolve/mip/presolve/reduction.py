"""Integer presolve: the general rules with coefficient tightening, and probing in between."""

from collections.abc import Callable

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.divisors import with_rounded_rows
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.parameters import PROBING_WORK
from qpsolve.mip.presolve.probing import probe
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.presolve.driver import Presolver

LARGEST_IMPLIED_BOUND = 1e6  # on a continuous variable; a larger one would only spoil the scaling


class Reduction:
    """`problem` is what is left, or None if no integer point exists."""

    def __init__(self, problem: Problem, passes: int, must_stop: Callable[[], object]) -> None:
        self.problem: Problem | None = problem
        self.n = problem.n
        self.stages: list[Presolver] = []
        for number in range(passes):
            if number and (self.problem is None or not self.problem.n or must_stop() or not self.probe()):
                break
            if self.problem is not None:
                self.presolve(self.problem, must_stop)

    def presolve(self, problem: Problem, must_stop: Callable[[], object]) -> None:
        """Reductions that round too much are dropped: first those that combine rows, and then all."""
        reduced: Problem | None = problem
        for substitutes in True, False:
            presolver = Presolver(problem, substitutes)
            smaller = presolver.run(must_stop)
            if not presolver.matrix.is_inexact:
                self.stages.append(presolver)
                reduced = smaller
                break
        self.problem = None if reduced is None else with_rounded_rows(reduced)

    def probe(self) -> bool:
        """Return whether any bound changed."""
        problem = self.problem
        assert problem is not None
        domain, lengths = Domain(problem, True), np.diff(sparse(problem.A).indptr)
        domain.propagate()
        longest_first = problem.integers[np.argsort(-lengths[problem.integers], kind="stable")]
        probe(domain, as_ints(longest_first), PROBING_WORK)
        self.problem = None if domain.infeasible else with_bounds_of(domain, problem)
        return self.problem is None or not (
            np.array_equal(self.problem.all_lower, problem.all_lower)
            and np.array_equal(self.problem.all_upper, problem.all_upper)
        )

    def lifted(self, x: Floats) -> Floats:
        for stage in reversed(self.stages):
            x = stage.restored_point(x)
        return x

    def kept_variables(self) -> Ints:
        """The variable of the given problem that each one left stands for."""
        return as_ints(self.projected(np.arange(self.n, dtype=float)))

    def projected(self, x: Floats) -> Floats:
        for stage in self.stages:
            x = x[stage.kept[stage.kept < len(x)]]
        return x


def with_bounds_of(domain: Domain, problem: Problem) -> Problem:
    lower, upper = problem.all_lower.copy(), problem.all_upper.copy()
    integer = np.asarray(domain.integer) != 0
    for bounds, implied in (lower, np.asarray(domain.lower)), (upper, np.asarray(domain.upper)):
        usable = integer | (np.abs(implied) <= LARGEST_IMPLIED_BOUND)
        # Propagation errs outwards by a few units in the last place, which need not spoil a whole number.
        whole = np.rint(np.nan_to_num(implied, posinf=0.0, neginf=0.0))
        tidy = np.where(np.abs(implied - whole) <= 8 * EPS * np.abs(whole), whole, implied)
        changed = usable & (implied != bounds[: problem.n])
        bounds[: problem.n][changed] = np.clip(tidy, problem.lower, problem.upper)[changed]
    return problem.replaced(all_lower=lower, all_upper=np.maximum(lower, upper))
