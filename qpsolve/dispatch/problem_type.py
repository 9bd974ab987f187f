"""The options Problem Type and Hessian Rows, which say how much of the given objective counts."""

import numpy as np

from qpsolve.model.matrices import dense
from qpsolve.model.problem import Problem
from qpsolve.options.settings import WITH_LINEAR_TERM, Settings
from qpsolve.text.errors import InputError


def natural_type(problem: Problem) -> str:
    """The type that leaves the problem as it was given."""
    if problem.kind in ("FP", "LP"):
        return problem.kind
    first = 3 if problem.kind == "QP" and problem.factor is not None else 1
    return f"{problem.kind}{first + problem.has_linear_term}"


def with_problem_type(problem: Problem, settings: Settings) -> Problem:
    if settings.is_chosen(Settings.problem_type):
        check_type(problem, settings)
        problem = retyped(problem, settings.problem_type)
    if settings.is_chosen(Settings.hessian_rows):
        problem = truncated(problem, settings.hessian_rows)
    return problem


def check_type(problem: Problem, settings: Settings) -> None:
    name, routine = settings.problem_type, settings.routine
    _, file, line = settings.choices[Settings.problem_type]
    if name[:2] not in routine.kinds:
        raise InputError(
            f"Problem Type {name} is not one that {routine.name.upper()} has (IFAIL = 7)", file, line
        )
    if name[:2] == "LS" and problem.observations is None:
        raise InputError(f"Problem Type {name} needs observations; see --observations", file, line)
    if name in ("QP1", "QP2") and problem.observations is not None:
        cause = f"Problem Type {name} needs a Hessian, but the problem has least-squares data"
        raise InputError(cause, file, line)


def retyped(problem: Problem, name: str) -> Problem:
    linear = name in WITH_LINEAR_TERM
    problem = problem.replaced(c=problem.c if linear else np.zeros(problem.n), has_linear_term=linear)
    if name in ("FP", "LP"):
        constant = problem.constant if linear else 0.0
        return problem.replaced(hessian=None, factor=None, observations=None, constant=constant)
    if problem.factor is None and problem.hessian is None:
        problem = problem.replaced(hessian=np.zeros((problem.n, problem.n)))
    if name[2] in "12":
        return problem
    given = problem.hessian if problem.hessian is not None else problem.factor
    assert given is not None
    factor = np.triu(dense(given)[:, problem.kx])[:, np.argsort(problem.kx)]
    observations = problem.observations if name[:2] == "LS" else None
    return problem.replaced(hessian=None, factor=factor, observations=observations)


def truncated(problem: Problem, rows: int) -> Problem:
    if problem.factor is not None:
        factor = dense(problem.factor)
        return problem.replaced(factor=factor * (np.arange(len(factor)) < rows)[:, None])
    if problem.hessian is None:
        return problem
    kept = np.arange(problem.n) < rows
    return problem.replaced(hessian=dense(problem.hessian) * np.outer(kept, kept))
