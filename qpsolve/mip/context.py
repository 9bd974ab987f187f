"""One solve of the default search, as its heuristics and cuts see it."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.mip.driver import BranchAndBound
from qpsolve.mip.knowledge import Knowledge
from qpsolve.mip.lifting import Lifting
from qpsolve.mip.parameters import FLAT_NODES, FLAT_SHARE, SETUP_WORK
from qpsolve.mip.presolve.reduction import Reduction
from qpsolve.mip.relaxation.linear import LinearRelaxation
from qpsolve.mip.shared import SharedState
from qpsolve.mip.tree.pseudocosts import Pseudocosts
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.runtime.stops import GO_ON, NODE_LIMIT

RESTART = -1  # in place of one of `stops`


class Context(BranchAndBound):
    """`problem` is the one that presolve has left, and all points are in its variables."""

    pseudocosts: Pseudocosts
    reduction: Reduction

    def __init__(
        self, shared: SharedState, report: Callable[[Floats], bool], knowledge: Knowledge, allowance: float
    ) -> None:
        """`report` takes a point before presolve. A finite allowance of work makes it a sub-MIP."""
        super().__init__(shared, is_main=math.isinf(allowance))
        self.report = report
        self.knowledge = knowledge  # that it was given
        self.allowance = allowance
        self.best: Floats | None = None
        self.root_bound = -math.inf
        self.enforce: Callable[[], int] | None = None  # that of its `KeptRows`, if it has any
        self.other_work = SETUP_WORK  # all that `node_lp` does not count, with that of sub-MIPs

    def work(self) -> int:
        return self.other_work + (self.node_lp.work() if self.is_set_up else 0)

    def accept(self, x: Floats) -> bool:
        if not self.report(self.reduction.lifted(x)):
            return False
        self.best = x.copy()
        return True

    @cached_property
    def lifting(self) -> Lifting | None:
        given = self.knowledge.lifting
        return None if given is None else given.through(self.reduction)

    def note(self, x: Floats) -> None:
        if self.lifting is not None:
            super().note(self.lifting.lift(x))

    def reason_to_stop(self) -> int:
        return self.shared.reason_to_stop() or (NODE_LIMIT if self.work() > self.allowance else GO_ON)

    @property
    def lp(self) -> LinearRelaxation | None:
        return self.relaxation if isinstance(self.relaxation, LinearRelaxation) else None

    def needs_points(self) -> bool:
        """Whether there is none yet, or a grown tree has not moved the bound, so that only they can help."""
        if self.best is None or not self.has_tree or self.tree.nodes < FLAT_NODES:
            return self.best is None
        return self.tree.bound() - self.root_bound <= FLAT_SHARE * (self.node_lp.cutoff - self.root_bound)

    def restricted(self, lower: Floats, upper: Floats, with_cuts: bool = True) -> Problem:
        """The problem with the cuts that its LP holds, and new bounds on its integers."""
        problem = self.problem
        integers = problem.integers
        all_lower, all_upper = problem.all_lower.copy(), problem.all_upper.copy()
        all_lower[integers], all_upper[integers] = lower[integers], upper[integers]
        if not with_cuts or self.lp is None or not self.lp.cuts.slots:
            return problem.replaced(all_lower=all_lower, all_upper=all_upper)
        rows, limits = self.lp.cuts.in_force()
        return problem.replaced(
            A=sparse(problem.A).above(rows),
            m=problem.m + rows.rows,
            all_lower=np.concatenate((all_lower, np.full(rows.rows, -np.inf))),
            all_upper=np.concatenate((all_upper, limits)),
        )

    def wants_restart(self, share: float) -> bool:
        """Whether a restart is allowed, and this share of the integers is fixed."""
        raise NotImplementedError

    def wants_sub_mips(self) -> bool:
        return True

    def solve_sub_mip(self, problem: Problem, start: Floats | None, allowance: float, nodes: int) -> int:
        """A short search of a problem in the same variables. Only its points count. Return one of `stops`."""
        raise NotImplementedError
