"""`explain` and `ranging`, with the solvers that they need, in what is left of the time limit."""

import time
from typing import TextIO

from qpsolve.analysis.explanation import explain
from qpsolve.analysis.iis import Solver
from qpsolve.analysis.ranging import ranges
from qpsolve.dispatch.continuous import solve_aside
from qpsolve.dispatch.plan import make_plan
from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.model.solution import Solution
from qpsolve.options.settings import Settings
from qpsolve.options.statements import as_options
from qpsolve.report.findings import finding_lines
from qpsolve.report.printout import write_lines
from qpsolve.runtime.control import Control

LOOSEST_TOLERANCE = 1e-7  # of the LPs behind an IIS: a looser one would let a small infeasibility pass


def add_findings(
    result: Result,
    settings: Settings,
    control: Control,
    explaining: bool,
    ranging: bool,
    printout: TextIO | None,
) -> None:
    def solver(*lines: str) -> Solver:
        """At least as strict as the solve was, so that what conflicted there conflicts here."""
        tolerance = f"Feasibility Tolerance = {min(settings.feasibility_tolerance, LOOSEST_TOLERANCE)}"
        options = as_options([*lines, tolerance, f"Infinite Bound Size = {settings.infinite_bound}"])

        def solve(problem: Problem) -> Solution:
            plan = make_plan(problem, options, None, None, "sparse")
            return solve_aside(plan.problem, plan.settings, control)

        return solve

    began = time.perf_counter()
    if explaining:
        result.explanation = explain(result, solver("Method = Dual", "Presolve = No"), solver())
    if ranging:
        result.ranging = ranges(result, control.reason_to_stop)
    result.seconds += time.perf_counter() - began
    if printout is not None:
        write_lines(printout, finding_lines(result))
    elif result.ranging is not None and result.ranging.note:
        control.warnings.append(result.ranging.note)
