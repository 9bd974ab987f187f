"""The items of a data file for E04MFF, E04NFF or E04NCF."""

from typing import Any

import numpy as np

from qpsolve.formats.nag.list_directed import ListReader
from qpsolve.linalg.arrays import Floats
from qpsolve.model.problem import Origin, Problem
from qpsolve.model.start import Start
from qpsolve.options.settings import WITH_LINEAR_TERM
from qpsolve.text.errors import quoted
from qpsolve.text.numbers import parse_number


def read_dense(reader: ListReader, routine: str, problem_type: str | None) -> Problem:
    if routine == "e04ncf":
        name = problem_type or "LS1"
        rows, n, m = reader.sizes(M=0 if name in ("FP", "LP") else 1, N=1, NCLIN=0)
        objective = least_squares_objective(reader, name, rows, n)
    else:
        n, m = reader.sizes(N=1, NCLIN=0)
        objective = {"c": reader.numbers(n, "CVEC")}
    A = reader.matrix(m, n, "C" if routine == "e04ncf" else "A")
    lower, upper = reader.bounds(n + m)
    x = reader.numbers(n, "X")
    if routine == "e04nff":
        objective["hessian"] = read_hessian(reader, n)
    problem = Problem(
        A=A, lower=lower[:n], upper=upper[:n], row_lower=lower[n:], row_upper=upper[n:], **objective
    )
    problem.origin = Origin(start=Start(x))
    return problem


def read_hessian(reader: ListReader, n: int) -> Floats:
    """The whole of H, or as in E04NGF's example UPLO and then that triangle, by rows."""
    first = reader.next_item()
    if not first.isalpha() or parse_number(first) is not None:
        return from_upper_triangle(reader.matrix(n, n, "H"))
    (uplo,) = reader.words(1, "UPLO")
    if uplo.upper() not in ("U", "L", "UPPER", "LOWER"):
        raise reader.error(f"expected H, or before it UPLO, which is 'U' or 'L', not {quoted(uplo)}")
    is_upper = uplo[0] in "Uu"
    values = reader.numbers(n * (n + 1) // 2, f"the {'upper' if is_upper else 'lower'} triangle of H")
    square = np.zeros((n, n))
    square[np.triu_indices(n) if is_upper else np.tril_indices(n)] = values
    return from_upper_triangle(square if is_upper else square.T)


def least_squares_objective(reader: ListReader, problem_type: str, rows: int, n: int) -> dict[str, Any]:
    """As keywords of `Problem`."""
    terms: dict[str, Any] = {}
    if problem_type in WITH_LINEAR_TERM:
        terms["c"] = reader.numbers(n, "CVEC")
    A = reader.matrix(rows, n, "A")
    if problem_type.startswith("LS"):
        terms |= {"data": A, "observations": reader.numbers(rows, "B")}
    elif problem_type in ("QP3", "QP4"):
        terms["hessian_factor"] = A[:n]
    elif problem_type in ("QP1", "QP2"):
        size = min(rows, n)
        terms["hessian"] = np.pad(from_upper_triangle(A[:size, :size]), (0, n - size))
    return terms


def from_upper_triangle(square: Floats) -> Floats:
    return np.triu(square) + np.triu(square, 1).T
