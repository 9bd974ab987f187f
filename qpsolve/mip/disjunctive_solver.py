"""The entry point for problems with semi-continuous variables, sets or indicators.

The search runs on their `Formulation`. All that comes out of it is in the user's own variables and rows.
"""

import math
from dataclasses import replace

from qpsolve.mip.constraints.formulation import Formulation
from qpsolve.mip.monitor import Monitor, NodeState
from qpsolve.mip.shared import SharedState
from qpsolve.mip.solver import IntegerSolver, no_integer_point
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.runtime.stops import OPTIMAL

POINT = "point that meets the discrete conditions"


class DisjunctiveSolver(IntegerSolver):
    def solve(self, given: Problem, guess: Guess) -> Solution:
        self.formulation = formulation = Formulation(given)
        if (formulation.hull.lower > formulation.hull.upper).any():  # an integer with no whole value
            return super().solve(given.without_disjunctions(), guess)
        if self.monitor is not None:
            self.monitor = in_given_variables(self.monitor, given.n)
        solution = super().solve(formulation.problem, formulation.extended(guess))
        return solution if len(solution.values) == given.n + given.m else formulation.restored(solution)

    def new_search(self, problem: Problem, cutoff: float) -> SharedState:
        shared = super().new_search(problem, cutoff)
        shared.follows_rays = True
        return shared

    def without_a_point(self, problem: Problem, shared: SharedState, stop: int, guess: Guess) -> Solution:
        """The proof, or the point to show, is that of the user's relaxation."""
        if shared.incumbent.unbounded is not None:
            shared.bound = -math.inf
            return shared.incumbent.unbounded
        given = self.formulation.given
        self.is_exhausted = stop == OPTIMAL
        solution = super().without_a_point(given, shared, stop, guess._replace(x=guess.x[: given.n]))
        if solution.detail != "integrality":
            return solution
        return replace(solution, message=solution.message.replace("integer point", POINT))

    def unbounded_if_feasible(self, problem: Problem, shared: SharedState, relaxed: Solution) -> Solution:
        """The search has followed every ray itself."""
        if self.is_exhausted and math.isinf(shared.incumbent.target):
            return no_integer_point(relaxed)
        if self.is_exhausted:
            return replace(relaxed, status="cutoff", detail="", message="no point beats the cutoff", ray=None)
        shared.bound = -math.inf
        if self.settings.limits_the_step:
            return replace(relaxed, detail="step", ray=None)
        message = "a node looks unbounded, but that does not hold up"
        return replace(relaxed, status="numerical_error", detail="", message=message, ray=None)


def in_given_variables(monitor: Monitor, n: int) -> Monitor:
    def shortened(state: NodeState) -> object:
        state.x = None if state.x is None else state.x[:n]
        state.best_x = None if state.best_x is None else state.best_x[:n]
        state.lower, state.upper = state.lower[:n], state.upper[:n]
        return monitor(state)

    return shortened
