"""The lines that open and close every printout."""

import math
from collections.abc import Iterator, Sequence

from qpsolve.model.result import Result
from qpsolve.options.routines import ROUTINES, Routine
from qpsolve.options.statements import Statement
from qpsolve.text.errors import printable
from qpsolve.text.numbers import general_unscaled

# By `Result.detail` or status; {} is the kind of problem.
MESSAGES = {
    "optimal": "Optimal {} solution.",
    "weak": "Weak {} solution.",
    "local_optimum": "Optimal {} solution.",
    "dead_point": "Iterations terminated at a dead-point.",
    "nonconvex": "The Hessian is not positive semidefinite.",
    "superbasics_limit": "Reduced Hessian exceeds its assigned dimension.",
    "feasible": "Feasible point found.",
    "unbounded": "{} solution is unbounded.",
    "infeasible": "Cannot satisfy the linear constraints.",
    "iteration_limit": "Too many iterations.",
    "integrality": "No integer solution found.",
    "cutoff": "No integer solution beats the cutoff.",
    "node_limit": "Too many nodes.",
    "solution_limit": "Solution limit reached.",
    "depth_limit": "Maximum depth is too small.",
    "halted": "Halted at your request.",
    "time_limit": "Time limit reached.",
    "interrupted": "Interrupted.",
    "numerical_error": "Numerical error: the point does not pass the final check.",
    "singular_basis": "The basis is singular.",
    "cycling": "Too many iterations without changing x.",
}


def echo_lines(statements: Sequence[Statement], routine: Routine) -> Iterator[str]:
    heading = ""
    for statement in statements:
        wanted = "OPTIONS file" if statement.line else f"Calls to {routine.setter}"
        if wanted != heading:
            heading = wanted
            yield from ("", "", f" {heading}", f" {'-' * len(heading)}", "")
        yield " " * 6 + printable(statement.text.expandtabs())


def title_lines(routine: Routine) -> list[str]:
    return ["", f" *** {routine.name.upper()}", "", " Parameters", " ----------"]


def kind_of(result: Result) -> str:
    kind = result.problem.kind
    return "I" + kind if ROUTINES[result.routine].takes_integers and kind != "FP" else kind


def final_value(value: float) -> str:
    return general_unscaled(value, width=16, digits=7)


def outcome_lines(result: Result) -> list[str]:
    kind = kind_of(result)
    message = MESSAGES.get(result.detail) or MESSAGES[result.status]
    lines = ["", f" Exit {result.routine.upper()} - {message.format(kind)}"]
    found_no_point = result.nodes is not None and math.isnan(result.objective)
    if found_no_point and not (result.status == "infeasible" and result.ninf):
        return lines
    if result.ninf or result.status == "infeasible":
        which = "Minimum" if result.detail == "minimum_sum" else "Final"
        lines += ["", f" {which} sum of infeasibilities ={final_value(result.sinf)}"]
    elif kind != "FP":
        lines += ["", f" Final {kind} objective value ={final_value(result.objective)}"]
    return lines


def count_lines(result: Result) -> list[str]:
    ending = f" Exit from {kind_of(result)} problem after {result.iterations:5d} iterations"
    if result.nodes is None:
        return ["", f"{ending}."]
    lines = []
    if result.status != "optimal" and result.bound is not None and math.isfinite(result.bound):
        lines += ["", f" Best bound ={final_value(result.bound)}"]
    return [*lines, "", f"{ending} and {result.nodes} nodes."]
