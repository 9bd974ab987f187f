"""What a `Solver` keeps between solves: the problem as it stands, its plan, a method, and the last answer."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from qpsolve.dispatch.continuous import second_look
from qpsolve.dispatch.deferred import Draft, result_of
from qpsolve.dispatch.doubts import is_too_large_to_refine, may_owe_to_its_start
from qpsolve.dispatch.plan import Plan, make_plan, without_gaps
from qpsolve.dispatch.resolvers import (
    LIMITS,
    Resolver,
    dense_dual,
    frame_of,
    may_keep_a_method,
    warm_resolver,
)
from qpsolve.dispatch.run import carry_out, tell
from qpsolve.dispatch.starts import carried_over, start_of
from qpsolve.linalg.arrays import Ints
from qpsolve.linalg.clock import Clock, Stopped
from qpsolve.model.guess import checked_start
from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.model.start import Start
from qpsolve.model.vectors import Vectors, with_block
from qpsolve.options.settings import Settings
from qpsolve.options.statements import Options
from qpsolve.runtime.control import Control, slice_within

if TYPE_CHECKING:
    from qpsolve.dense.dual.driver import DualDriver

NO_START = ("infeasible", "unbounded", "nonconvex", "numerical_error")  # an earlier answer is a better one


class Session:
    def __init__(self, problem: Problem, options: Options, routine: str | None, backend: str) -> None:
        self.options = options
        self.routine = routine
        self.backend = backend
        self.clock = Clock()  # for every solve, since the kept methods hold on to it
        with self.clock:
            self.control = Control()

        # The last answer
        self.last: Draft | Start | None = None
        self.sources: Ints | None = None  # of each variable and row in it, if they have changed since

        # The kept method
        self.resolver: Resolver | None = None
        self.driver: DualDriver | None = None  # that of the dense dual method, which can solve at once
        self.is_astray = False  # whether it has failed in this solve, so that its start is no good either
        self.is_growing = False  # whether the method has ever run out of room

        self.adopt(problem, self.planned(problem))

    # The problem

    def planned(self, problem: Problem) -> Plan:
        """Also refuses a problem that the routine or the backend cannot take."""
        with Clock(), np.errstate(all="ignore"):
            return make_plan(problem, self.options, None, self.routine, self.backend)

    def adopt(self, problem: Problem, plan: Plan) -> None:
        """A problem with other matrices. The method starts anew, from the last answer."""
        settings = plan.settings
        self.vectors = Vectors(problem, plan.problem.maximize, settings.infinite_bound)
        self.frame = frame_of(plan)
        self.may_be_definite = True  # until the dense dual method has turned these matrices down
        self.keeps_a_method = may_keep_a_method(plan)
        self.time_limit = settings.time_limit
        self.first_slice = slice_within(self.time_limit)  # the work that needs no look at the clock
        self.iteration_limit = settings.iteration_limit
        self.forget_method()

    def forget_method(self) -> None:
        self.resolver = None
        self.driver = None

    def change(self, problem: Problem) -> None:
        """In more than its costs and bounds, but not in its shape."""
        old = self.vectors.original
        has_same_matrices = (
            problem.A is old.A and problem.hessian is old.hessian and problem.factor is old.factor
        )
        kept = self.resolver if has_same_matrices and problem.kind in ("FP", "LP") else None
        self.adopt(problem, self.planned(problem))
        if self.keeps_a_method and self.backend != "dense":
            self.resolver = kept

    def reshape(self, problem: Problem, sources: Ints, edit: Callable[[Any], bool]) -> None:
        """`sources` gives each item's place in the present problem, or -1. `edit` changes a lasting LP."""
        resolver = self.resolver
        if not problem.n or not self.vectors.original.n:  # nothing carries over
            self.adopt(problem, self.planned(problem))
            self.last = None
            self.sources = None
            return
        if (
            hasattr(resolver, "add_rows")
            and not problem.is_discrete
            and problem.kind == self.frame.problem.kind
        ):
            maximize = self.frame.problem.maximize
            vectors = Vectors(problem, maximize, self.frame.settings.infinite_bound)
            self.resolver = None  # until the edit is complete
            self.vectors = vectors
            solved = problem.replaced(maximize=maximize)
            self.frame = self.frame._replace(problem=solved, minimization=solved.as_minimization())
            if edit(resolver):
                self.resolver = resolver
            else:
                self.is_growing = True
        else:
            self.adopt(problem, self.planned(problem))
        if self.sources is not None:
            sources = np.where(sources < 0, -1, self.sources[sources])
        self.sources = sources

    # Solving

    def suggested_start(self) -> Start | None:
        if self.last is None:
            return None
        start = self.last.start() if isinstance(self.last, Draft) else self.last
        if self.sources is not None:
            start = carried_over(start, self.sources, self.vectors.problem())
        return start

    def remember(self, answer: Draft | Start) -> None:
        self.last = answer
        self.sources = None

    def by_kept_method(self, iteration_limit: int) -> Result | None:
        """Within the clock. None if there is no such method, or it finds no answer that holds."""
        if not self.keeps_a_method or self.vectors.is_crossed:
            return None
        block = self.vectors.block.copy()
        problem = with_block(self.frame.minimization, block)
        settings = self.frame.settings
        try:
            if self.resolver is None:
                self.set_up_method(problem, is_optimal=False)
            if self.resolver is None:
                return None
            solution = self.resolver.solve(problem, self.control, iteration_limit)
            if solution is None or may_owe_to_its_start(solution, problem):
                self.is_astray = True
                return None
            solution = second_look(solution, problem, settings, self.control)
        except Stopped:
            self.forget_method()
            return None
        result = result_of(solution, problem, self.frame, block.tobytes())
        if result.status == "numerical_error":
            self.is_astray = True
            return None
        if result.status not in NO_START:
            self.remember(result._draft)
        result.seconds = self.clock.seconds
        result.work = self.clock.work
        return result

    def set_up_method(self, problem: Problem, is_optimal: bool) -> None:
        start = self.suggested_start()
        if self.may_be_definite:
            self.set_up_dense_dual(start)
        if self.resolver is None and start is not None:
            guess = checked_start(start, self.frame.problem)
            self.resolver = warm_resolver(
                problem, self.frame, guess, self.backend, is_optimal, self.is_growing
            )

    def set_up_dense_dual(self, start: Start | None) -> None:
        driver, self.frame = dense_dual(with_block(self.frame.minimization, self.vectors.block), self.frame)
        if driver is None or not (driver.is_well_conditioned or is_too_large_to_refine(driver.problem)):
            self.may_be_definite = False
            return
        from qpsolve.dense.dual.lasting import LastingDual

        if start is not None:
            driver.start_from(start.states)
        self.resolver = LastingDual(driver, self.frame.settings)
        self.driver = driver

    def the_whole_way(self, options: Options, start: Start | None, **outputs: Any) -> Result:
        """Within the clock, as `qpsolve.solve` does, but by default from the last answer."""
        problem = self.vectors.problem()
        options = self.options + options
        suggested = None if start is not None else self.start_for_the_whole_way(problem, options)
        plan = make_plan(problem, options, start, self.routine, self.backend, self.clock, suggested)
        result = carry_out(plan, self.clock, **outputs)
        has_point = result.status not in NO_START and math.isfinite(result.objective)
        if has_point and np.isfinite(result.values).all():
            self.remember(start_of(result))
        return result

    def start_for_the_whole_way(self, problem: Problem, options: Options) -> Start | None:
        if self.is_astray or options.value_of(Settings.warm_start, self.routine) is False:
            return None
        start = self.suggested_start()
        return Start(start.x) if start is not None and problem.is_discrete else start

    def solve(
        self,
        options: Options,
        start: Start | None,
        outputs: dict[str, Any] | None,
        warn: Callable[[str], None] | None,
        interrupted: Callable[[], bool] | None,
        began: float,
    ) -> Result:
        """`outputs` is None if there is no start, and nothing is asked for but the result."""
        limits = self.limits_in(options) if outputs is None else None
        clock = self.clock
        clock.restart(began, interrupted)
        self.is_astray = False
        try:
            with clock, np.errstate(all="ignore"):
                if limits is not None:
                    clock.limit = limits[0]
                    if (result := self.by_kept_method(limits[1])) is not None:
                        tell(warn, self.frame.warnings)
                        return result
                result = self.the_whole_way(options, start, warn=warn, **(outputs or {}))
                self.follow(result, prepares=limits is not None)
                return result
        except BaseException:
            self.forget_method()  # it may have been left in the middle of a step
            raise

    def limits_in(self, options: Options) -> tuple[float, int] | None:
        """The time and iteration limits of a solve with these options too, or None if they set more."""
        if not options.statements:
            return self.time_limit, self.iteration_limit
        choices = options.interpreted(self.routine)[0]
        settings = self.frame.settings
        own = Settings(settings.routine, settings.policy, settings.sizes, choices)
        is_all_there = len(choices) == sum(statement.sets_an_option for statement in options.statements)
        choices = without_gaps(choices)  # a method is kept only where they are met
        if not is_all_there or not all(option in LIMITS and own.is_chosen(option) for option in choices):
            return None
        return (
            own.time_limit if Settings.time_limit in choices else self.time_limit,
            own.iteration_limit if Settings.iteration_limit in choices else self.iteration_limit,
        )

    def follow(self, result: Result, prepares: bool) -> None:
        """Bring the kept method to an answer that was found without it. If it `prepares`, factorize now.

        Only then did the solve have the solver's own options.
        """
        if not self.keeps_a_method or not result.success or result.lazy_rows is not None:
            return
        try:
            guess = checked_start(self.suggested_start(), self.frame.problem)
            if self.resolver is not None and self.resolver.follow(guess):
                return
            self.forget_method()
            if prepares and self.frame.recipe is None and self.frame.settings.routine.factorizes_objective:
                self.frame = self.frame._replace(recipe=result.recipe)
            if prepares:
                self.set_up_method(with_block(self.frame.minimization, self.vectors.block.copy()), True)
        except Stopped:
            self.forget_method()
