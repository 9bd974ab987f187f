"""Which routine, and so which backend, a problem goes to."""

import os
from collections.abc import Callable
from functools import cache

from qpsolve.dispatch.prediction import dense_is_faster
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.pieces import disjunction_kinds
from qpsolve.model.problem import Problem
from qpsolve.options.routines import (
    BACKENDS,
    E04NFF,
    H02CEF,
    SMALL,
    Routine,
    continuous_routines,
    routine_named,
)
from qpsolve.options.settings import Settings
from qpsolve.options.values import Choices
from qpsolve.text.errors import InputError, quoted

LARGEST_DENSE_BY_CHOICE = 3000  # variables; beyond this `auto` is dense only for dense least squares
LARGEST_DENSE_BYTES = 16 * 2**30


def asked_routine(problem: Problem, routine: str | None, backend: str) -> Routine | None:
    """The caller's, or else the one in a data file's title unless the backend rules that out."""
    if backend not in BACKENDS:
        raise InputError(f"unknown backend {quoted(backend)}; choose from {', '.join(BACKENDS)}")
    name = routine or problem.origin.routine
    if routine is None and problem.has_disjunctions:
        return None
    if routine is None and name is not None and len(problem.integers):
        name = H02CEF.name
    asked = None if name is None else routine_named(name)
    if asked is not None and problem.has_disjunctions:
        kinds = disjunction_kinds(problem, "or")
        cause = f"{asked.name.upper()} takes no {kinds}; leave out --routine, or use --relax"
        raise InputError(cause, problem.origin.file)
    if asked is None or backend in ("auto", asked.backend):
        return asked
    if routine is not None:
        name = asked.name.upper()
        raise InputError(f"{name} is a {asked.backend} routine, so the backend cannot be {backend}")
    return None


def nearest_routine(
    problem: Problem, choices: Choices, backend: str, convex: Callable[[], bool | None]
) -> Routine:
    """Of the routines that could serve, in order of preference, the first that knows the most options."""
    if problem.is_discrete:
        return H02CEF
    kind = choices[Settings.problem_type].value[:2] if Settings.problem_type in choices else problem.kind
    method = choices[Settings.method].value if Settings.method in choices else "auto"
    if backend == "auto" and problem.has_sparse_factor and Settings.problem_type in choices:
        backend = "dense"  # the other would ignore the type, and so minimize something else
    backends = (backend,) if backend != "auto" else preferred_backends(problem, kind, method)
    nearest = continuous_routines(backends[0], kind)[0]
    if choices:
        candidates = [routine for one in backends for routine in continuous_routines(one, kind)]
        nearest = min(
            candidates, key=lambda routine: sum(routine.name not in option.rules for option in choices)
        )
    may_change_backend = nearest.backend == "sparse" and backend == "auto" and fits_dense(problem)
    if may_change_backend and kind == "QP" and convex() is False:
        return E04NFF  # the only one for a non-convex QP
    return nearest


def preferred_backends(problem: Problem, kind: str, method: str) -> tuple[str, ...]:
    if problem.has_sparse_factor:
        if method == "barrier" or not fits_dense(problem):
            return ("sparse",)
        return ("dense",) if method == "dual" else ("sparse", "dense")
    if kind == "LS" or problem.factor is not None:
        return ("dense",)
    is_small = problem.n + problem.m <= SMALL
    if method == "barrier" or not (is_small or fits_dense(problem)):
        return ("sparse",)
    if method == "sifting" and kind != "QP":
        return ("sparse",)
    if method == "dual":  # the dense dual method needs curvature, and the sparse one needs none
        return ("dense",) if kind == "QP" else ("sparse",)
    if is_small or (kind == "QP" and dense_is_faster(problem)):
        return "dense", "sparse"
    return "sparse", "dense"


def fits_dense(problem: Problem) -> bool:
    return problem.n <= LARGEST_DENSE_BY_CHOICE and dense_bytes(problem) <= LARGEST_DENSE_BYTES / 4


def check_suitable(problem: Problem, routine: Routine) -> None:
    file, name = problem.origin.file, routine.name.upper()
    if len(problem.integers) and not routine.takes_integers:
        raise InputError(f"{name} cannot solve integer problems; use --routine h02cef, or --relax", file)
    if routine.backend == "sparse":
        return
    if problem.kind not in routine.kinds:
        better = continuous_routines("dense", problem.kind)[0].name
        other = "convert it to MPS first" if problem.kind == "LS" else "set Problem Type"
        cause = f"{name} cannot solve this {problem.kind} problem; use --routine {better}, or {other}"
        raise InputError(cause, file)
    if problem.n + problem.m > SMALL:
        check_dense_memory(problem)


def check_dense_memory(problem: Problem) -> None:
    needed, available = dense_bytes(problem), min(LARGEST_DENSE_BYTES, physical_memory())
    if needed > available:
        raise InputError(
            f"with {problem.n:,} variables and {problem.m:,} constraints the dense backend needs "
            f"{needed / 2**30:,.0f} GiB, and its limit here is "
            f"{available / 2**30:,.0f} GiB; use --backend sparse",
            problem.origin.file,
        )


def dense_bytes(problem: Problem) -> int:
    """The Hessian, the factors and their temporaries, and three copies of the rows and of sparse data."""
    squares = 3 if problem.kind in ("FP", "LP") else 8
    rows = problem.m + (problem.factor.rows if isinstance(problem.factor, SparseMatrix) else 0)
    return 8 * problem.n * (squares * problem.n + 3 * rows)


@cache
def physical_memory() -> float:
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        return float("inf")
