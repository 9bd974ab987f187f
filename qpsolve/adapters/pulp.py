"""`problem.solve(QPSOLVE())`, for PuLP. Multipliers and slacks have the signs of PuLP's bundled Cbc."""

import contextlib
import sys
from functools import partial
from typing import Any

import numpy as np
import pulp

import qpsolve
from qpsolve.adapters.common import STOPS, options_from, pass_on, solve_with_log
from qpsolve.adapters.rows import Rows
from qpsolve.options.statements import Options, OptionsLike, as_options

KEYWORDS = {"gapRel": "Relative Gap", "gapAbs": "Absolute Gap", "maxNodes": "Node Limit"}
# Arguments of PuLP's command-line solvers, each with the one value that describes us, and the reason
ONLY_VALUES = {
    "keepFiles": (False, "no files are written; use the problem's writeLP or writeMPS"),
    "path": (None, "no program is run"),
    "timeMode": ("elapsed", "the time limit counts elapsed time"),
}
OWN_SETTINGS = "warmStart", "logPath", *ONLY_VALUES
VERDICTS = {
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
}


class QPSOLVE(pulp.LpSolver):  # type: ignore[misc]
    """Takes PuLP's usual arguments. `options` are option lines, and any further keyword is an option too.

    After a solve, the problem's `solverModel` is the `qpsolve.Result`.
    """

    name = "QPSOLVE"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        options: OptionsLike = None,
        timeLimit: float | None = None,
        **settings: Any,
    ) -> None:
        for name, (only, reason) in ONLY_VALUES.items():
            if settings.get(name) not in (None, only):
                raise pulp.PulpSolverError(f"qpsolve takes no {name}={settings[name]!r}, since {reason}")
        try:
            lines = [line.text for line in as_options(options).statements if line.sets_an_option]
        except qpsolve.InputError as error:
            raise pulp.PulpSolverError(f"qpsolve: {error}") from error
        super().__init__(mip=mip, msg=msg, options=lines, timeLimit=timeLimit, **settings)

    def available(self) -> bool:
        return True

    def copy(self) -> "QPSOLVE":
        return type(self)(self.mip, self.msg, self.options, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any) -> int:
        variables = variables_of(lp)
        try:
            problem = problem_of(lp, variables)
            result = self.run(problem if self.mip else problem.relaxed(), variables)
        except qpsolve.InputError as error:
            raise pulp.PulpSolverError(f"qpsolve: {error}") from error
        pass_on(result.warnings)
        lp.solverModel = result
        lp.assignStatus(*statuses_of(result))
        assign_values(lp, variables, result)
        return lp.status

    def actualResolve(self, lp: Any) -> int:
        return self.actualSolve(lp)

    def all_options(self) -> Options:
        given = {key: value for key, value in self.optionsDict.items() if key not in OWN_SETTINGS}
        settings = {KEYWORDS.get(key, key): value for key, value in given.items()}
        return options_from({"Time Limit": self.timeLimit, **settings}, self.options)

    def run(self, problem: qpsolve.Problem, variables: list[Any]) -> qpsolve.Result:
        """As with PuLP's other solvers, a `logPath` takes the log in place of the screen."""
        options, path = self.all_options(), self.optionsDict.get("logPath")
        start = None
        if self.optionsDict.get("warmStart") and any(v.varValue is not None for v in variables):
            start = np.array([variable.varValue for variable in variables], float)
        screen = contextlib.nullcontext(sys.stdout if self.msg else None)
        with open(path, "w", encoding="utf-8") if path else screen as log:
            return solve_with_log(partial(qpsolve.solve, problem, options, start), options, log)


def variables_of(lp: Any) -> list[Any]:
    """PuLP's own list lacks those that are only in a set."""
    in_sets = [variable for members in (*lp.sos1.values(), *lp.sos2.values()) for variable in members]
    return list({id(variable): variable for variable in lp.variables() + in_sets}.values())


def problem_of(lp: Any, variables: list[Any]) -> qpsolve.Problem:
    column = {id(variable): j for j, variable in enumerate(variables)}
    rows, constraints = Rows(), constraints_of(lp)
    for constraint in constraints:
        rows.append([column[id(variable)] for variable in constraint.keys()], constraint.values())
    objective = lp.objective or pulp.LpAffineExpression()
    c = np.zeros(len(variables))
    c[[column[id(variable)] for variable in objective]] = list(objective.values())
    sets = [(1, members) for members in lp.sos1.values()] + [(2, members) for members in lp.sos2.values()]
    problem = qpsolve.Problem(
        c,
        rows.matrix(len(variables)),
        lower=[variable.lowBound for variable in variables],
        upper=[variable.upBound for variable in variables],
        row_lower=[constraint.getLb() for constraint in constraints],
        row_upper=[constraint.getUb() for constraint in constraints],
        integers=[j for j, variable in enumerate(variables) if variable.cat == pulp.LpInteger],
        sos=[(kind, [column[id(v)] for v in members], list(members.values())) for kind, members in sets],
        constant=objective.constant,
        maximize=lp.sense == pulp.LpMaximize,
        name=lp.name,
    )
    names = [variable.name for variable in variables]
    return problem.named(names if len(set(names)) == len(names) else None, list(lp._constraints))


def constraints_of(lp: Any) -> list[Any]:
    """PuLP 3 has no public view of them that is both whole and not deprecated."""
    return list(lp._constraints.values())


def statuses_of(result: qpsolve.Result) -> tuple[int, int]:
    if result.success:
        return pulp.LpStatusOptimal, pulp.LpSolutionOptimal
    if result.status in STOPS and result.is_feasible:
        return pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible
    return VERDICTS.get(result.status, (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound))


def assign_values(lp: Any, variables: list[Any], result: qpsolve.Result) -> None:
    """Without a solution they are all None, so that none is left from an earlier solve."""
    n, size = len(variables), len(result.values)
    values = result.values.tolist() if lp.status == pulp.LpStatusOptimal else [None] * size
    multipliers = result.multipliers.tolist() if result.success else [None] * size
    for variable, value, multiplier in zip(variables, values[:n], multipliers[:n], strict=True):
        variable.varValue = value
        variable.dj = multiplier
    for constraint, value, multiplier in zip(constraints_of(lp), values[n:], multipliers[n:], strict=True):
        constraint.slack = None if value is None else 0.0 - constraint.constant - value
        constraint.pi = multiplier


if QPSOLVE not in pulp.apis._all_solvers:  # for `getSolver`, and for a solver that was saved as JSON
    pulp.apis._all_solvers.append(QPSOLVE)
