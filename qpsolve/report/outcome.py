"""The lines that open and close every printout."""

from collections.abc import Iterator, Sequence

from qpsolve.model.result import Result
from qpsolve.options.routines import Routine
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


def outcome_lines(result: Result) -> list[str]:
    kind = result.problem.kind
    message = MESSAGES.get(result.detail) or MESSAGES[result.status]
    lines = ["", f" Exit {result.routine.upper()} - {message.format(kind)}"]
    if result.ninf or result.status == "infeasible":
        which = "Minimum" if result.detail == "minimum_sum" else "Final"
        lines += ["", f" {which} sum of infeasibilities ={general_unscaled(result.sinf, 16, 7)}"]
    elif kind != "FP":
        lines += ["", f" Final {kind} objective value ={general_unscaled(result.objective, 16, 7)}"]
    return lines


def count_lines(result: Result) -> list[str]:
    return ["", f" Exit from {result.problem.kind} problem after {result.iterations:5d} iterations."]
