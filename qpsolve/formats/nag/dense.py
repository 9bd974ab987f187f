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

Keywords = dict[str, Any]  # of `Problem`


def read_linear(reader: ListReader) -> Problem:
    """E04MFF's items: N and NCLIN, CVEC, A, BL, BU, X."""
    n, m = reader.sizes(N=1, NCLIN=0)
    c = reader.numbers(n, "CVEC")
    constraints = read_constraints(reader, n, m, "A")
    x = reader.numbers(n, "X")
    return with_start(Problem(c, **constraints), x)


def read_quadratic(reader: ListReader) -> Problem:
    """E04NFF's items: those of E04MFF, and then H."""
    n, m = reader.sizes(N=1, NCLIN=0)
    c = reader.numbers(n, "CVEC")
    constraints = read_constraints(reader, n, m, "A")
    x = reader.numbers(n, "X")
    hessian = read_hessian(reader, n)
    return with_start(Problem(c, hessian=hessian, **constraints), x)


def read_least_squares(reader: ListReader, problem_type: str) -> Problem:
    """E04NCF's items: M, N and NCLIN, those of CVEC, A and B that the type has, C, BL, BU, X."""
    rows, n, m = reader.sizes(M=0 if problem_type in ("FP", "LP") else 1, N=1, NCLIN=0)
    objective = least_squares_objective(reader, problem_type, rows, n)
    constraints = read_constraints(reader, n, m, "C")
    x = reader.numbers(n, "X")
    return with_start(Problem(**objective, **constraints), x)


def read_constraints(reader: ListReader, n: int, m: int, matrix_name: str) -> Keywords:
    A = reader.matrix(m, n, matrix_name)
    lower, upper = reader.bounds(n + m)
    return {"A": A, "lower": lower[:n], "upper": upper[:n], "row_lower": lower[n:], "row_upper": upper[n:]}


def with_start(problem: Problem, x: Floats) -> Problem:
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


def least_squares_objective(reader: ListReader, problem_type: str, rows: int, n: int) -> Keywords:
    terms: Keywords = {}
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
