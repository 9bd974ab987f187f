"""The solver class: Pyomo's configuration in, and its `Results` out."""

import datetime
import io
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np
from pyomo.common.config import Bool, ConfigValue
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.config import BranchAndBoundConfig
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.util import NoFeasibleSolutionError, NoOptimalSolutionError
from pyomo.core.staleflag import StaleFlagManager

import qpsolve
from qpsolve.adapters.common import LIMITS, options_from, outcome_of, pass_on, solve_with_log
from qpsolve.adapters.log import ShortLog
from qpsolve.adapters.pyomo.solution import Loader
from qpsolve.adapters.pyomo.translation import Translation
from qpsolve.model.solution import SOLVED

CONDITIONS = {
    **dict.fromkeys(SOLVED, TerminationCondition.convergenceCriteriaSatisfied),
    **dict.fromkeys(LIMITS, TerminationCondition.iterationLimit),
    "time_limit": TerminationCondition.maxTimeLimit,
    "cutoff": TerminationCondition.objectiveLimit,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "interrupted": TerminationCondition.interrupted,
}


class Config(BranchAndBoundConfig):  # type: ignore[misc]
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        description = "Start from the values that the variables have. Some may have none."
        self.declare("warm_start", ConfigValue(False, Bool, description))


class Log(io.StringIO):
    """Keeps what it passes on."""

    def __init__(self, streams: list[Any]) -> None:
        super().__init__()
        self.streams = streams

    def write(self, text: str) -> int:
        for stream in self.streams:
            stream.write(text)
            stream.flush()
        return super().write(text)


class QPSOLVE(SolverBase):  # type: ignore[misc]
    """`solver_options` are qpsolve's options. `Results.extra_info.result` is the `qpsolve.Result`."""

    CONFIG = Config()

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in qpsolve.__version__.split(".") if part.isdigit())

    def solve(self, model: Any, **keywords: Any) -> Any:
        began, timestamp = time.perf_counter(), datetime.datetime.now(datetime.UTC)
        config = self.config(value=keywords, preserve_implicit=True)
        timer = config.timer or HierarchicalTimer()
        StaleFlagManager.mark_all_as_stale()
        with timed(timer, "translate"):
            translation = Translation(model, config.symbolic_solver_labels)
        log = Log(config.tee)
        with timed(timer, "solve"):
            result = run(translation, config, log)
        pass_on(result.warnings)
        if config.working_dir is not None:
            pass_on(["working_dir does not apply, since no files are written"])

        results = results_of(result, Loader(model, translation, result), translation.objective is not None)
        results.solver_name = self.name
        results.solver_version = self.version()
        results.solver_config = config
        results.solver_log = log.getvalue()
        if config.raise_exception_on_nonoptimal_result and not result.success:
            raise with_outcome(NoOptimalSolutionError, result)
        if config.load_solutions:
            if results.solution_status == SolutionStatus.noSolution:
                raise with_outcome(NoFeasibleSolutionError, result)
            results.solution_loader.load_solution()
        results.timing_info.start_timestamp = timestamp
        results.timing_info.wall_time = time.perf_counter() - began
        results.timing_info.timer = timer
        return results


def with_outcome(error: Any, result: qpsolve.Result) -> Any:
    """Pyomo's own text is the same for an infeasible model, an unbounded one and a limit."""
    return error(f"{outcome_of(result)} {error.default_message}")


@contextmanager
def timed(timer: Any, name: str) -> Iterator[None]:
    timer.start(name)
    try:
        yield
    finally:
        timer.stop(name)


def run(translation: Translation, config: Any, log: Log) -> qpsolve.Result:
    """Without `tee`, the log has only the summary."""
    settings = {
        "Time Limit": config.time_limit,
        "Threads": config.threads,
        "Relative Gap": config.rel_gap,
        "Absolute Gap": config.abs_gap,
    }
    options = options_from(settings, config.solver_options.value())
    start = None
    if config.warm_start and any(variable.value is not None for variable in translation.variables):
        start = np.array([variable.value for variable in translation.variables], float)
    solve = partial(qpsolve.solve, translation.problem, options, start)
    result = solve_with_log(solve, options, log if config.tee else None)
    if not config.tee:
        ShortLog(log).end(result)
    return result


def results_of(result: qpsolve.Result, loader: Loader, has_objective: bool) -> Any:
    """A local minimum is `optimal`, as with Pyomo's other local solvers, but it has no bound."""
    results = Results()
    results.solution_loader = loader
    results.termination_condition = CONDITIONS.get(result.status, TerminationCondition.error)
    if result.success and result.status != "dead_point":
        results.solution_status = SolutionStatus.optimal
    elif loader.points:
        results.solution_status = SolutionStatus.feasible
    if has_objective and loader.points:
        results.incumbent_objective = result.problem.accurate_objective(result.x)
    if has_objective and result.bound is not None and math.isfinite(result.bound):
        results.objective_bound = result.bound
    elif has_objective and result.status == "optimal":
        results.objective_bound = result.objective
    results.extra_info.result = result
    return results
