"""Nodes whose relaxation is unbounded, which with switches does not make the problem so.

A ray that breaks a switch is removed by branching on that binary. One that breaks none leads from every point
of the node to better ones, and with rational data to better integer points. Such a node makes the problem
unbounded if it has any point at all, which a search without an objective finds out.
"""

import math
import sys

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.mip.components import SubSolve
from qpsolve.mip.context import Context
from qpsolve.mip.incumbent import Incumbent
from qpsolve.mip.shared import SharedState
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.runtime.stops import CUTOFF, OPTIMAL, STALLED, UNBOUNDED


class UnboundedNodes:
    """It goes in front of a main solve's second opinion."""

    def __init__(self, context: Context, search: SubSolve) -> None:
        self.context = context
        self.search = search
        self.effort = context.shared.statistics["unbounded nodes"]
        self.opinion = context.second_opinion
        self.opinion.solve = self.solve_and_remember
        self.last: Solution | None = None

    def solve_and_remember(self, problem: Problem) -> Solution:
        self.last = self.context.shared.incumbent.solve(problem)
        return self.last

    def __call__(self) -> int:
        """STALLED asks for a branching on the relaxation's point, and CUTOFF closes the node."""
        stop = self.opinion()
        if stop != UNBOUNDED or self.last is None or self.last.ray is None:
            return stop
        if self.opinion.problem.hessian is None and self.context.problem.hessian is not None:
            return stop  # the ray is only that of the tangents
        broken = self.broken_by(self.last.ray)
        self.effort.add(1, 0, len(broken) > 0)
        if not len(broken):
            return self.by_feasibility()
        x, integers = np.asarray(self.context.relaxation.x), self.context.problem.integers
        x[integers] = np.rint(x[integers])  # a ray could outlast any number of branchings on those
        x[broken] = 0.5
        return STALLED

    def broken_by(self, ray: Floats) -> Ints:
        """The open binaries."""
        switches, domain = self.context.problem.switches, self.context.domain
        if switches is None:
            return as_ints(())
        is_open = (np.asarray(domain.lower) < np.asarray(domain.upper))[switches.binary]
        return switches.binary[is_open & (switches.sign * ray[switches.variable] > 0)]

    def by_feasibility(self) -> int:
        context, shared = self.context, self.context.shared
        lower, upper = np.asarray(context.domain.lower), np.asarray(context.domain.upper)
        node = context.restricted(lower, upper, with_cuts=False).without_objective()
        incumbent = Incumbent(node, shared.settings, shared.incumbent.solve, math.inf)
        own = SharedState(shared.settings, shared.control.quiet(), incumbent)
        stop, work = self.search(node, own, sys.maxsize)
        self.effort.add(0, work, 0)
        context.other_work += work
        shared.iterations += own.iterations
        if incumbent.solution is None:
            if reason := shared.control.reason_to_stop():
                return reason
            return CUTOFF if stop == OPTIMAL else stop
        shared.incumbent.expects_ray = True
        context.accept(incumbent.solution.values[: node.n])
        shared.incumbent.expects_ray = False
        return STALLED if shared.incumbent.unbounded is None else UNBOUNDED
