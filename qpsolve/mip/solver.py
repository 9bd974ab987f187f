"""The entry point for problems with integers: run the search, and say what its end means."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from qpsolve.linalg.clock import Stopped
from qpsolve.mip.exploration import Exploration
from qpsolve.mip.incumbent import Incumbent
from qpsolve.mip.level import Level
from qpsolve.mip.monitor import Monitor
from qpsolve.mip.scales import search_scales
from qpsolve.mip.search import Search
from qpsolve.model.guess import Guess, checked_start
from qpsolve.model.problem import Problem
from qpsolve.model.rescaling import rescaled
from qpsolve.model.solution import Solution, Tally, unsolved
from qpsolve.options.settings import Settings
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import OPTIMAL, OUTCOMES, STALLED, STEP_TOO_LARGE

MOST_RECENTRINGS = 4

ContinuousSolver = Callable[[Problem], Solution]


class IntegerSolver:
    def __init__(
        self,
        settings: Settings,
        control: Control,
        solve_continuous: ContinuousSolver,
        monitor: Monitor | None,
    ) -> None:
        """`solve_continuous` solves relaxations, and problems whose integers are fixed, without a log."""
        self.settings, self.control = settings, control
        self.solve_continuous, self.monitor = solve_continuous, monitor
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
        search = self.new_search(problem, cutoff)
        if guess.given and not self.settings.policy.plain_search:
            if search.incumbent.consider(guess.x):
                search.log(improved=True)
            elif guess.is_users:
                message = "the start gives no feasible point that beats the cutoff, so it is not used"
                self.control.warnings.append(message)
        stop = self.run(problem, search, guess)
        for _ in range(MOST_RECENTRINGS):
            if stop not in (OPTIMAL, STALLED) or not search.incumbent.is_blurred:
                break
            found, stop = search.incumbent.found, self.run_around_incumbent(search)
            if search.incumbent.found == found:
                break
        solution = search.incumbent.solution
        if solution is None or OUTCOMES[stop][0] == "unbounded":
            solution = self.without_a_point(given, search, stop, guess)
        else:
            status, detail = OUTCOMES[stop]
            cut_short = stop == OPTIMAL and search.incumbent.target < search.incumbent.value
            solution = replace(solution, status="cutoff" if cut_short else status, detail=detail)
        tally = Tally(search.nodes, search.bound, search.incumbent.found > 0)
        return replace(solution, iterations=search.iterations, tally=tally, method="branch and bound")

    def new_search(self, problem: Problem, cutoff: float) -> Search:
        def solve(continuous: Problem) -> Solution:
            solution = self.solve_continuous(continuous)
            if solution.detail == "step" and self.settings.limits_the_step:
                search.exceeded_step = True
            return solution

        incumbent = Incumbent(problem, self.settings, solve, cutoff)
        search = Search(self.settings, self.control, incumbent, self.monitor, self.sign)
        return search

    def run_around_incumbent(self, search: Search) -> int:
        """Measured from a good point, the objective has small terms. A monitor cannot follow it there."""
        search.announce("The objective's terms cancel; searching again, around the best point.")
        search.bound, search.monitor = -math.inf, None
        return self.run(search.incumbent.recentre(), search, None)

    def run(self, problem: Problem, search: Search, guess: Guess | None) -> int:
        """The documented search starts from the guess. With none, it is the default search in any case."""
        if stop := search.reason_to_stop():
            return stop
        try:
            problem = problem.with_hessian()
            if self.settings.policy.plain_search and guess is not None:
                stop = Exploration(search).solve_as_documented(problem, guess)
            else:
                stop = self.search_by_default(problem, search)
        except Stopped:
            stop = search.reason_to_stop()
        reason = search.reason_to_stop()
        if stop == OPTIMAL and reason != OPTIMAL:
            if search.was_refused:  # the end came from a point that there was no time to check
                return reason
            search.raise_bound(math.inf)
        if stop == OPTIMAL:
            search.open_nodes = 0
        if self.settings.policy.logs_every_node:
            search.log_node()
        else:
            search.log()
        return stop

    def search_by_default(self, problem: Problem, search: Search) -> int:
        """A monitor must see the user's own variables, and a short Infinite Step Size is in their units."""
        as_given = search.monitor is not None or self.settings.infinite_step < 1e20
        scales = np.ones(problem.n + problem.m) if as_given else search_scales(problem)
        columns, best = scales[: problem.n], search.incumbent.solution
        centre = search.incumbent.centre
        first = None if best is None else (best.values[: problem.n] - centre) / columns
        scaled = problem if (scales == 1).all() else rescaled(problem, scales)
        return Level(scaled, search, lambda x: search.incumbent.consider(centre + x * columns), first).solve()

    def without_a_point(self, problem: Problem, search: Search, stop: int, guess: Guess) -> Solution:
        """The relaxation supplies the proof, the ray, or a point to show."""
        status, detail = OUTCOMES[stop]
        if status not in ("optimal", "unbounded"):
            shown = unsolved(problem, guess.x, status, "")
            if search.nodes and status in ("node_limit", "depth_limit", "halted"):  # there is time to spare
                shown = self.solve_continuous(problem.relaxed())
            message = "no integer point was found"
            return replace(shown, status=status, detail=detail, message=message, ray=None, farkas=None)
        relaxed = self.solve_continuous(problem.relaxed())
        if relaxed.status == "unbounded":
            return self.unbounded_if_feasible(problem, search, relaxed)
        if relaxed.status != "optimal" and not (relaxed.status == "numerical_error" and status == "optimal"):
            return relaxed
        if stop == STEP_TOO_LARGE and self.settings.limits_the_step:
            search.bound = -math.inf
            return replace(search.incumbent.solution or relaxed, status=status, detail=detail)
        if status == "unbounded":
            message = "a node looks unbounded, but the relaxation is not"
            return replace(relaxed, status="numerical_error", message=message)
        if math.isfinite(search.incumbent.target):
            return replace(relaxed, status="cutoff", detail="", message="no integer point beats the cutoff")
        return no_integer_point(relaxed)

    def unbounded_if_feasible(self, problem: Problem, search: Search, relaxed: Solution) -> Solution:
        """With rational data, one integer point and a ray of the relaxation make a ray of integer points."""
        search.announce("The relaxation is unbounded; looking for an integer point.")
        plain = with_whole_bounds(problem).without_objective()
        feasibility = replace(self.new_search(plain, math.inf), control=self.control.quiet(), monitor=None)
        stop = self.run(plain, feasibility, checked_start(None, plain))
        search.nodes += feasibility.nodes
        search.iterations += feasibility.iterations
        search.bound = -math.inf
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
    lower, upper, integers = problem.all_lower.copy(), problem.all_upper.copy(), problem.integers
    lower[integers], upper[integers] = np.ceil(lower[integers] - 1e-9) + 0.0, np.floor(upper[integers] + 1e-9)
    return problem.replaced(all_lower=lower, all_upper=upper)
