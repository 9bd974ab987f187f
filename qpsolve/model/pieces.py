"""A problem with disjunctions is a union of pieces, each an ordinary problem with other bounds.

A point is feasible if it is so in its own piece, and the multipliers of an answer are those of that piece.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.thresholds import HARMLESS
from qpsolve.model.problem import Problem


def disjunction_counts(problem: Problem) -> dict[str, int]:
    """Of the kinds that it has."""
    counts = {
        "semi-continuous variables": len(problem.semicontinuous),
        "special ordered sets": len(problem.sos),
        "indicators": len(problem.indicators),
    }
    return {kind: count for kind, count in counts.items() if count}


def disjunction_kinds(problem: Problem, conjunction: str) -> str:
    """For a message, as in "special ordered sets or indicators"."""
    *others, last = disjunction_counts(problem)
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def whole_bounds(problem: Problem) -> tuple[Floats, Floats]:
    """Of the variables and rows, with those of the integers rounded inwards."""
    lower, upper, j = problem.all_lower.copy(), problem.all_upper.copy(), problem.integers
    lower[j], upper[j] = np.ceil(lower[j] - HARMLESS) + 0.0, np.floor(upper[j] + HARMLESS)
    return lower, upper


def with_bounds_at(problem: Problem, x: Floats) -> Problem:
    """A semi-continuous variable has its range or zero, whichever is nearer. A row that is off is free."""
    if not problem.has_disjunctions:
        return problem
    plain = problem.without_disjunctions()
    lower, upper, j = plain.all_lower, plain.all_upper, problem.semicontinuous
    least, most = (bounds[j] for bounds in whole_bounds(problem))
    is_on = (least <= most) & (np.abs(np.clip(x[j], least, most) - x[j]) <= np.abs(x[j]))
    lower[j], upper[j] = np.where(is_on, problem.lower[j], 0.0), np.where(is_on, problem.upper[j], 0.0)
    rows, binaries, values = problem.indicators.T
    k = problem.n + rows[(x[binaries] > 0.5) == values]
    lower[k], upper[k] = problem.all_lower[k], problem.all_upper[k]
    return plain


def piece_at(problem: Problem, x: Floats) -> Problem:
    """In each set, only the largest member or pair may be nonzero, and a member that is zero stays so."""
    piece = with_bounds_at(problem, x)
    if not problem.sos:
        return piece
    is_held = np.zeros(problem.n, bool)
    for kind, members, _ in problem.sos:
        if len(members) > kind:
            sizes = np.abs(x[members])
            first = (sizes if kind == 1 else sizes[:-1] + sizes[1:]).argmax()
            sizes[:first] = sizes[first + kind :] = 0.0
            is_held[members[sizes == 0]] = True
    j = np.flatnonzero(is_held)
    piece.all_lower[j], piece.all_upper[j] = np.maximum(piece.lower[j], 0.0), np.minimum(piece.upper[j], 0.0)
    return piece
