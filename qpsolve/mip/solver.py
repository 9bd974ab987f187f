"""The entry point for problems with integers: run the search, and say what its end means."""

import math
from collections.abc import Callable
from dataclasses import replace

from qpsolve.linalg.clock import Stopped
from qpsolve.mip.default_search import complete_start, search_by_default
from qpsolve.mip.driver import BranchAndBound
from qpsolve.mip.incumbent import Incumbent
from qpsolve.mip.lazy import LazyIncumbent
from qpsolve.mip.monitor import Monitor
from qpsolve.mip.shared import SharedState
from qpsolve.model.guess import Guess, checked_start
from qpsolve.model.lazy import LazyRows
from qpsolve.model.pieces import whole_bounds
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution, Tally, unsolved
from qpsolve.options.settings import Settings
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import (
    ITERATION_LIMIT,
    NODE_LIMIT,
    OPTIMAL,
    OUTCOMES,
    STALLED,
    STEP_TOO_LARGE,
    TIME_LIMIT,
)

MOST_RECENTRINGS = 4
LIMITS = NODE_LIMIT, ITERATION_LIMIT, TIME_LIMIT

ContinuousSolver = Callable[[Problem], Solution]


class IntegerSolver:
    def __init__(
        self,
        settings: Settings,
        control: Control,
        solve_continuous: ContinuousSolver,
        monitor: Monitor | None,
        lazy: LazyRows | None = None,
    ) -> None:
        """`solve_continuous` solves relaxations, and problems whose integers are fixed, without a log."""
        self.settings, self.control = settings, control
        self.solve_continuous, self.monitor = solve_continuous, monitor
        self.lazy = lazy
        self.sign = -1.0 if settings.maximize else 1.0

    def solve(self, given: Problem, guess: Guess) -> Solution:
        problem = with_whole_bounds(given)
        if (crossed := problem.all_lower > problem.all_upper).any():
            k = int(crossed.argmax())
            bounds = f"{given.lower[k]:g} and {given.upper[k]:g}"
            message = f"no whole number lies between the bounds {bounds} of {given.describe(k)}"
            empty = unsolved(given, guess.x, "infeasible", message, "integrality")
            return replace(empty, tally=Tally(0, math.inf))
        cutoff = self.sign * self.settings.cutoff if self.settings.is_chosen(Settings.cutoff) else math.inf
        shared = self.new_search(problem, cutoff)
        if guess.given and not self.settings.policy.plain_search:
            if shared.incumbent.consider(guess.x) or complete_start(problem, shared, guess):
                shared.log(improved=True)
            elif guess.is_users:
                wanted = "feasible point that beats the cutoff" if cutoff < math.inf else "feasible point"
                self.control.warnings.append(f"the start gives no {wanted}, so it is not used")
        stop = self.run(problem, shared, guess)
        for _ in range(MOST_RECENTRINGS):
            if stop not in (OPTIMAL, STALLED) or not shared.incumbent.is_blurred:
                break
            found, stop = shared.incumbent.found, self.run_around_incumbent(shared)
            if shared.incumbent.found == found:
                break
        shared.bound = min(shared.bound, shared.incumbent.highest_bound)
        shared.statistics["checks of points"] = shared.incumbent.effort
        if self.control.listener is not None and not self.settings.policy.plain_search:
            self.control.listener([shared.statistics.as_event()])
        solution = shared.incumbent.solution
        if solution is None or OUTCOMES[stop][0] == "unbounded":
            solution = self.without_a_point(given, shared, stop, guess)
        else:
            status, detail = OUTCOMES[stop]
            cut_short = stop == OPTIMAL and shared.incumbent.target < shared.incumbent.value
            solution = replace(solution, status="cutoff" if cut_short else status, detail=detail)
        tally = Tally(shared.nodes, shared.bound, shared.incumbent.found > 0, shared.incumbent.kept_points())
        return replace(solution, iterations=shared.iterations, tally=tally, method="branch and bound")

    def new_search(self, problem: Problem, cutoff: float) -> SharedState:
        def solve(continuous: Problem) -> Solution:
            solution = self.solve_continuous(continuous)
            if solution.detail == "step" and self.settings.limits_the_step:
                shared.exceeded_step = True
            return solution

        if self.lazy is None:
            incumbent = Incumbent(problem, self.settings, solve, cutoff)
        else:
            incumbent = LazyIncumbent(problem, self.settings, solve, cutoff, self.lazy, self.control)
        shared = SharedState(self.settings, self.control, incumbent, self.monitor, self.sign)
        return shared

    def run_around_incumbent(self, shared: SharedState) -> int:
        """Measured from a good point, the objective has small terms. A monitor cannot follow it there."""
        shared.announce("The objective's terms cancel; searching again, around the best point.")
        shared.bound, shared.monitor = -math.inf, None
        return self.run(shared.incumbent.recentre(), shared, None)

    def run(self, problem: Problem, shared: SharedState, guess: Guess | None) -> int:
        """The documented search starts from the guess. With none, it is the default search in any case."""
        if stop := shared.reason_to_stop():
            return stop
        try:
            problem = problem.with_hessian()
            if self.settings.policy.plain_search and guess is not None:
                stop = BranchAndBound(shared).solve_as_documented(problem, guess)
            else:
                stop = search_by_default(problem, shared)
        except Stopped:
            stop = shared.reason_to_stop()
        reason = shared.reason_to_stop()
        if reason == OPTIMAL and stop in LIMITS:  # the last node that was allowed has closed the gap
            stop = OPTIMAL
        if stop == OPTIMAL and reason != OPTIMAL:
            if shared.was_refused:  # the end came from a point that there was no time to check
                return reason
            shared.raise_bound(math.inf)
        if stop == OPTIMAL:
            shared.open_nodes = 0
        if self.settings.policy.logs_every_node:
            shared.log_node()
        else:
            shared.log()
        return stop

    def without_a_point(self, problem: Problem, shared: SharedState, stop: int, guess: Guess) -> Solution:
        """The relaxation supplies the proof, the ray, or a point to show."""
        status, detail = OUTCOMES[stop]
        if status not in ("optimal", "unbounded"):
            shown = unsolved(problem, guess.x, status, "")
            if shared.nodes and status in ("node_limit", "depth_limit", "halted"):  # there is time to spare
                shown = self.solve_continuous(problem.relaxed())
            message = "no integer point was found"
            return replace(shown, status=status, detail=detail, message=message, ray=None, farkas=None)
        relaxed = self.solve_continuous(problem.relaxed())
        if relaxed.status == "unbounded":
            return self.unbounded_if_feasible(problem, shared, relaxed)
        if relaxed.status != "optimal" and not (relaxed.status == "numerical_error" and status == "optimal"):
            return relaxed
        if stop == STEP_TOO_LARGE and self.settings.limits_the_step:
            shared.bound = -math.inf
            return replace(shared.incumbent.solution or relaxed, status=status, detail=detail)
        if status == "unbounded":
            message = "a node looks unbounded, but the relaxation is not"
            return replace(relaxed, status="numerical_error", message=message)
        if math.isfinite(shared.incumbent.target):
            return replace(relaxed, status="cutoff", detail="", message="no integer point beats the cutoff")
        return no_integer_point(relaxed)

    def unbounded_if_feasible(self, problem: Problem, shared: SharedState, relaxed: Solution) -> Solution:
        """With rational data, one integer point and a ray of the relaxation make a ray of integer points."""
        shared.announce("The relaxation is unbounded; looking for an integer point.")
        plain = with_whole_bounds(problem).without_objective()
        feasibility = replace(self.new_search(plain, math.inf), control=self.control.quiet(), monitor=None)
        feasibility.nodes = shared.nodes  # one Node Limit binds both
        stop = self.run(plain, feasibility, checked_start(None, plain))
        shared.nodes = feasibility.nodes
        shared.iterations += feasibility.iterations
        shared.bound = -math.inf
        if (found := feasibility.incumbent.solution) is not None:
            return replace(found, status="unbounded", detail=relaxed.detail, ray=relaxed.ray)
        if stop == OPTIMAL:
            return no_integer_point(relaxed)
        return replace(relaxed, status=OUTCOMES[stop][0], ray=None)


def no_integer_point(relaxed: Solution) -> Solution:
    is_known = relaxed.status != "numerical_error"
    message = (
        "the relaxation is feasible, but it has no integer point" if is_known else "there is no integer point"
    )
    return replace(relaxed, status="infeasible", detail="integrality", message=message, ray=None)


def with_whole_bounds(problem: Problem) -> Problem:
    lower, upper = whole_bounds(problem)
    return problem.replaced(all_lower=lower, all_upper=upper)
