"""`solve`: the whole way from a problem to its result."""

import contextlib
import os
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, TextIO

import numpy as np

from qpsolve.dispatch.conclude import conclude
from qpsolve.dispatch.continuous import solve_aside, solve_continuous
from qpsolve.dispatch.plan import Plan, make_plan
from qpsolve.dispatch.starts import as_start
from qpsolve.linalg.clock import Clock, Stopped
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem, check_is_problem
from qpsolve.model.result import Result
from qpsolve.model.screening import first_crossed
from qpsolve.model.solution import Solution, unsolved
from qpsolve.model.start import Start
from qpsolve.options.routines import SMALL
from qpsolve.options.statements import OptionsLike, as_options
from qpsolve.runtime.control import Control, slice_within
from qpsolve.text.errors import InputError

if TYPE_CHECKING:
    from qpsolve.dispatch.progress import Progress
    from qpsolve.mip.monitor import Monitor
    from qpsolve.model.lazy import LazyFunction, LazyRows
    from qpsolve.report.printout import Printout

STANDARD_OUTPUT_UNIT = 6
UNIT_FOLDER = ContextVar("UNIT_FOLDER", default="")  # where fort.N goes


def solve(
    problem: Problem,
    options: OptionsLike = None,
    start: Start | Result | Any = None,
    monitor: "Monitor | None" = None,
    *,
    routine: str | None = None,
    backend: str = "auto",
    explain: bool = False,
    ranging: bool = False,
    printout: TextIO | None = None,
    monitoring: TextIO | None = None,
    warn: Callable[[str], None] | None = None,
    interrupted: Callable[[], bool] | None = None,
    progress: "Callable[[Progress], object] | None" = None,
    lazy: "LazyFunction | None" = None,
) -> Result:
    """Solve a problem. Nothing is printed unless a file is given, and the arguments are not changed.

    options      a mapping such as {"Iteration Limit": 50}, option lines, or the Path of a Begin/End file
    start        values of the variables (NaN for "not given") or a mapping from some of their names,
                 a `Start`, or an earlier `Result` for a warm start
    monitor      with integers, is called with a `NodeState` after each node
    routine      behave as this routine's manual says, in place of choosing the fastest method
    backend      "dense" or "sparse", in place of choosing by size and kind
    explain      find out why there is no solution, for `Result.explanation`
    ranging      find how far an LP's costs and bounds can move, for `Result.ranging`
    printout     receives the printout; `monitoring` receives the monitoring output
    warn         is told each warning as it arises; they are also in `Result.warnings`
    interrupted  is asked every few dozen milliseconds whether to stop with the current point
    progress     is given a `Progress` for each line that the log would have
    lazy         is given each x that would become the incumbent or the answer, and returns None to accept
                 it, or (A, lower, upper): rows that cut it off and hold from then on
    """
    check_is_problem(problem)
    check_outputs(printout, monitoring)
    with Clock(interrupted) as clock, np.errstate(all="ignore"):
        plan = make_plan(problem, as_options(options), as_start(start, problem), routine, backend, clock)
        is_quiet = monitor is None and printout is None and monitoring is None and progress is None
        is_plain = is_quiet and lazy is None and not explain and not ranging
        if is_plain and (result := solve_at_once(plan, clock)) is not None:
            tell(warn, plan.warnings)
            return result
        return carry_out(plan, clock, monitor, explain, ranging, printout, monitoring, warn, progress, lazy)


def check_outputs(printout: Any, monitoring: Any) -> None:
    for file in printout, monitoring:
        if file is not None and not hasattr(file, "write"):
            raise InputError("printout and monitoring must be open text files, such as open(path, 'w')")


def solve_at_once(plan: Plan, clock: Clock) -> Result | None:
    """A small strictly convex QP, by the compiled step of a `Solver`. `carry_out` has the same answer."""
    problem = plan.problem
    is_small_qp = problem.hessian is not None and problem.n + problem.m <= SMALL
    if not is_small_qp or plan.guess.given or clock.must_stop():
        return None
    from qpsolve.dispatch.deferred import result_of_dual
    from qpsolve.dispatch.resolvers import dense_dual, frame_of, may_keep_a_method

    if not may_keep_a_method(plan) or first_crossed(problem.all_lower, problem.all_upper) >= 0:
        return None
    frame = frame_of(plan)
    driver, frame = dense_dual(frame.minimization, frame)
    if driver is None or not driver.is_well_conditioned:
        return None
    if not driver.solve_at_once(plan.settings.iteration_limit, slice_within(clock.limit)):
        return None
    minimization = frame.minimization  # the caller may write to its costs before reading the result
    block = minimization.c.tobytes() + minimization.all_lower.tobytes() + minimization.all_upper.tobytes()
    return result_of_dual(driver, frame, block, clock.began)


def carry_out(
    plan: Plan,
    clock: Clock,
    monitor: "Monitor | None" = None,
    explain: bool = False,
    ranging: bool = False,
    printout: TextIO | None = None,
    monitoring: TextIO | None = None,
    warn: Callable[[str], None] | None = None,
    progress: "Callable[[Progress], object] | None" = None,
    lazy: "LazyFunction | None" = None,
) -> Result:
    """Within the clock, and with NumPy's warnings off."""
    rows = None
    if lazy is not None:
        from qpsolve.dispatch.lazy import lazy_rows

        rows = lazy_rows(lazy, plan, explain or ranging)
    with monitoring_file(plan, printout, monitoring) as monitor_file:
        tell(warn, plan.warnings)
        crossed = crossed_bounds(plan)
        control = Control()
        control.threads = plan.settings.threads or usable_cores()
        printer = open_printout(plan, printout, monitor_file)
        if printer is not None and printer.listens:
            control.listener = printer.events
            control.detailed = printer.has_details
            control.monitored = monitor_file is not None
        if progress is not None:
            from qpsolve.dispatch.progress import reporting

            control.listener = reporting(progress, plan.problem.maximize, control.listener)
        result = conclude(plan.problem, plan.settings, crossed or run_backend(plan, control, monitor, rows))
        result.lazy_rows = None if rows is None else rows.known
        result.seconds = clock.seconds
        result.work = clock.work
        if printer is not None:
            printer.end(result)
        if explain or ranging:
            from qpsolve.dispatch.analyses import add_findings

            add_findings(result, plan.settings, control, explain, ranging, printout)
        result.warnings = plan.warnings + control.warnings
        tell(warn, control.warnings)
    return result


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def tell(warn: Callable[[str], None] | None, warnings: list[str]) -> None:
    if warn is not None:
        for warning in warnings:
            warn(warning)


@contextlib.contextmanager
def monitoring_file(plan: Plan, printout: TextIO | None, given: TextIO | None) -> Iterator[TextIO | None]:
    unit, level = plan.settings.monitoring_file, plan.settings.print_level
    silent = level < (5 if plan.settings.routine.backend == "dense" else 1)
    if (given is not None or unit >= 0) and silent:
        plan.warnings.append(f"there is no monitoring output at Print Level {level}")
    if given is not None or unit < 0 or silent:
        yield given
    elif unit == STANDARD_OUTPUT_UNIT:
        if printout is None:
            plan.warnings.append("Monitoring File = 6 does not apply when there is no printout")
        yield printout
    else:
        from qpsolve.text.output import replacing

        with replacing(os.path.join(UNIT_FOLDER.get(), f"fort.{unit}")) as file:
            yield file


@contextlib.contextmanager
def unit_files_in(folder: str) -> Iterator[None]:
    """Send this thread's fort.N to a folder. Changing the current one would affect every thread."""
    token = UNIT_FOLDER.set(folder)
    try:
        yield
    finally:
        UNIT_FOLDER.reset(token)


def open_printout(plan: Plan, summary: TextIO | None, monitor: TextIO | None) -> "Printout | None":
    if summary is None and monitor is None:
        return None
    from qpsolve.report.printout import Printout

    printer = Printout(plan.problem, plan.settings, summary, monitor)
    printer.begin(plan.echo)
    return printer


def crossed_bounds(plan: Plan) -> Solution | None:
    """A lower bound above its upper: infeasible, or to a routine an input error."""
    problem, routine = plan.problem, plan.settings.routine
    if problem.has_disjunctions:
        problem = problem.without_disjunctions()
    k = first_crossed(problem.all_lower, problem.all_upper)
    if k < 0:
        return None
    message = (
        f"the lower bound {problem.all_lower[k]:.15g} of {problem.describe(k)} "
        f"is above its upper bound {problem.all_upper[k]:.15g}"
    )
    if plan.settings.policy.refuses_bad_bounds:
        raise routine.input_error(message, problem.origin.file)
    return unsolved(problem, plan.guess.x, "infeasible", message, "crossed")


def run_backend(plan: Plan, control: Control, monitor: "Monitor | None", lazy: "LazyRows | None") -> Solution:
    def attempt(problem: Problem, guess: Guess) -> Solution:
        try:
            return minimize(plan._replace(problem=problem, guess=guess), control, monitor, lazy)
        except Stopped:
            return unsolved(problem, guess.x, control.stopped_status, "")

    if lazy is None:
        return attempt(plan.problem, plan.guess)
    from qpsolve.dispatch.lazy import LazySolve

    return LazySolve(lazy, plan.settings, control).run(plan.problem, plan.guess, attempt)


def minimize(plan: Plan, control: Control, monitor: "Monitor | None", lazy: "LazyRows | None") -> Solution:
    if plan.convex_enough is None:
        raise Stopped
    problem, settings = plan.problem.as_minimization(), plan.settings
    if not problem.n:
        from qpsolve.dispatch.empty import solve_empty

        return solve_empty(problem, settings)
    has_integers = settings.routine.takes_integers
    if not plan.convex_enough:
        sign = "negative" if plan.problem.maximize else "positive"
        remedy = (
            "integer problems must be convex"
            if has_integers
            else "the dense backend can find a local optimum"
        )
        message = f"the Hessian is not {sign} semidefinite; {remedy}"
        return unsolved(problem, plan.guess.x, "nonconvex", message)
    if not has_integers:
        if monitor is not None:
            control.warnings.append("the monitor function is called only for integer problems")
        return solve_continuous(problem, settings, plan.guess, control)
    if problem.has_disjunctions:
        from qpsolve.mip.disjunctive_solver import DisjunctiveSolver as Search
    else:
        from qpsolve.mip.solver import IntegerSolver as Search  # type: ignore[assignment]

    # A point is checked the fastest way, whatever method and limits the nodes have.
    plain = settings.beside_the_search()

    def solve_quietly(continuous: Problem) -> Solution:
        return solve_aside(continuous, plain, control)

    return Search(settings, control, solve_quietly, monitor, lazy).solve(problem, plan.guess)
