"""A problem with more or fewer rows or columns. What is added is checked as in a new problem."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np

from qpsolve.linalg.arrays import Mask, as_ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.arguments import checked_indices, checked_names
from qpsolve.model.discrete import OrderedSet
from qpsolve.model.factor_storage import stored
from qpsolve.model.matrices import Matrix, checked_bounds, checked_matrix, checked_vector, real_array, sparse
from qpsolve.model.problem import Problem
from qpsolve.text.errors import InputError, quoted


def checked_rows(problem: Problem, given: Any) -> SparseMatrix:
    """A vector is one row."""
    rows = sparse(checked_matrix(as_two_dimensional(given, is_row=True), "A"))
    if rows.columns != problem.n:
        raise InputError(f"the new rows must have {problem.n} columns, not {rows.columns}")
    return rows


def checked_columns(problem: Problem, given: Any, c: Any) -> SparseMatrix:
    """A vector is one column. None stands for an empty one for each cost."""
    if given is None:
        return SparseMatrix.zeros(problem.m, real_array(c, "c").size)
    columns = sparse(checked_matrix(as_two_dimensional(given, is_row=False), "A"))
    if columns.rows != problem.m:
        raise InputError(f"the new columns must have {problem.m} rows, not {columns.rows}")
    return columns


def as_two_dimensional(given: Any, is_row: bool) -> Any:
    if isinstance(given, SparseMatrix):
        return given
    matrix = given if hasattr(given, "tocoo") else real_array(given, "A")
    if len(matrix.shape) != 1:
        return matrix
    return matrix.reshape((1, matrix.shape[0]) if is_row else (matrix.shape[0], 1))


def with_more_rows(
    problem: Problem, rows: SparseMatrix, lower: Any, upper: Any, names: Sequence[str] | None
) -> Problem:
    count = rows.rows
    A = problem.A
    more = problem.replaced(
        A=A.above(rows) if isinstance(A, SparseMatrix) else np.vstack((A, rows.toarray())),
        m=problem.m + count,
        all_lower=np.concatenate((problem.all_lower, checked_bounds(lower, "lower", count, -np.inf))),
        all_upper=np.concatenate((problem.all_upper, checked_bounds(upper, "upper", count, np.inf))),
    )
    variables, constraints = problem.given_names
    return without_start(more.named(variables, more_names(constraints, problem.m, names, count, "r")))


def with_more_columns(
    problem: Problem,
    c: Any,
    columns: SparseMatrix,
    lower: Any,
    upper: Any,
    integers: Any,
    names: Sequence[str] | None,
) -> Problem:
    """`integers` counts within the new columns, or is True for all of them. They have no quadratic terms."""
    n = problem.n
    count = columns.columns
    A = problem.A
    lower = checked_bounds(lower, "lower", count, -np.inf)
    upper = checked_bounds(upper, "upper", count, np.inf)
    if integers is None or isinstance(integers, bool | np.bool_):
        integers = np.full(count, bool(integers))
    more = problem.replaced(
        A=A.beside(columns) if isinstance(A, SparseMatrix) else np.hstack((A, columns.toarray())),
        n=n + count,
        c=np.concatenate((problem.c, checked_vector(c, "c", count, 0.0))),
        has_linear_term=problem.has_linear_term or c is not None,
        all_lower=np.concatenate((problem.lower, lower, problem.row_lower)),
        all_upper=np.concatenate((problem.upper, upper, problem.row_upper)),
        integers=np.concatenate((problem.integers, n + checked_indices(integers, "integers", count))),
        hessian=None if problem.hessian is None else padded(problem.hessian, count, count),
        factor=None if problem.factor is None else padded(problem.factor, 0, count),
        kx=np.concatenate((problem.kx, np.arange(n, n + count, dtype=np.int32))),
    )
    variables, constraints = problem.given_names
    return without_start(more.named(more_names(variables, n, names, count, "x"), constraints))


def padded(matrix: Matrix, rows: int, columns: int) -> Matrix:
    if isinstance(matrix, SparseMatrix):
        return matrix.padded(rows, columns)
    return np.pad(matrix, ((0, rows), (0, columns)))


def more_names(old: list[str] | None, size: int, given: Any, count: int, prefix: str) -> list[str] | None:
    """None while there are only the default names, which number the items as they now stand."""
    if old is None and given is None:
        return None
    old = [f"{prefix}{k + 1}" for k in range(size)] if old is None else old
    new = checked_names([given] if isinstance(given, str) else given, "names", count)
    if new is None:
        first = size + 1
        while not {f"{prefix}{first + k}" for k in range(count)}.isdisjoint(old):
            first = 2 * first + count
        new = [f"{prefix}{first + k}" for k in range(count)]
    elif repeats := set(new).intersection(old):
        raise InputError(f"names holds {quoted(min(repeats))}, which is already in use")
    return old + new


def all_but(indices: Any, size: int) -> Mask:
    kept = np.ones(size, bool)
    kept[checked_indices([indices] if np.isscalar(indices) else indices, "indices", size, "indices")] = False
    return kept


def with_only(problem: Problem, columns: Mask, rows: Mask) -> Problem:
    """A variable that is left out is as if it were zero."""
    kept = np.concatenate((columns, rows))
    new_index = np.cumsum(columns) - 1
    objective_row = problem.origin.objective_row
    fewer = problem.replaced(
        A=submatrix(problem.A, rows, columns),
        n=int(columns.sum()),
        m=int(rows.sum()),
        c=problem.c[columns],
        all_lower=problem.all_lower[kept],
        all_upper=problem.all_upper[kept],
        integers=as_ints(new_index[problem.integers[columns[problem.integers]]]),
        kx=as_ints(new_index[problem.kx[columns[problem.kx]]]),
        origin=problem.origin._replace(objective_row=objective_row and int(rows[:objective_row].sum())),
    )
    if not columns.all():
        fewer.hessian = None if problem.hessian is None else submatrix(problem.hessian, columns, columns)
        if problem.factor is not None:
            fewer.factor = stored(submatrix(problem.factor, np.ones(problem.factor.shape[0], bool), columns))
    if problem.has_disjunctions:
        keep_sets(problem, fewer, columns)
        keep_indicators(problem, fewer, columns, rows)
        fewer.semicontinuous = as_ints(new_index[problem.semicontinuous[columns[problem.semicontinuous]]])
    variables, constraints = problem.given_names
    return without_start(fewer.named(chosen_names(variables, columns), chosen_names(constraints, rows)))


def keep_sets(problem: Problem, fewer: Problem, columns: Mask) -> None:
    """The members on both sides of a gap in an SOS2 do not become neighbours: an SOS1 keeps them apart."""
    new_index = as_ints(np.cumsum(columns) - 1)
    sets, gaps, is_left = [], [], []
    for kind, indices, weights in problem.sos:
        places = np.flatnonzero(columns[indices])
        members, weights = new_index[indices[places]], weights[places]
        is_left.append(len(places) > 0)
        if len(places):
            sets.append(OrderedSet(kind, members, weights))
        if kind == 2:
            for k in np.flatnonzero(np.diff(places) > 1):
                gaps.append(OrderedSet(1, members[k : k + 2], weights[k : k + 2]))
    fewer.sos = (*sets, *gaps)
    names = () if gaps else tuple(itertools.compress(problem.origin.sos_names, is_left))
    fewer.origin = fewer.origin._replace(sos_names=names)


def keep_indicators(problem: Problem, fewer: Problem, columns: Mask, rows: Mask) -> None:
    """With its binary gone, a row holds always if it did at 0, and otherwise only by its other indicators."""
    table = problem.indicators[rows[problem.indicators[:, 0]]]
    row, variable, value = table.T
    row = (np.cumsum(rows) - 1)[row]
    is_always = np.isin(row, row[~columns[variable] & (value == 0)])
    is_kept = columns[variable] & ~is_always
    never = fewer.n + row[~is_always & ~np.isin(row, row[is_kept])]
    fewer.all_lower[never], fewer.all_upper[never] = -np.inf, np.inf
    fewer.indicators = as_ints(np.column_stack((row, (np.cumsum(columns) - 1)[variable], value))[is_kept])


def submatrix(matrix: Matrix, rows: Mask, columns: Mask) -> Matrix:
    if isinstance(matrix, SparseMatrix):
        return matrix.submatrix(rows, columns)
    return matrix[np.ix_(rows, columns)]


def chosen_names(names: list[str] | None, kept: Mask) -> list[str] | None:
    if names is None or kept.all():
        return names
    return [name for name, is_kept in zip(names, kept.tolist(), strict=True) if is_kept]


def without_start(problem: Problem) -> Problem:
    """The one from a data file no longer fits."""
    if problem.origin.start is None:
        return problem
    return problem.replaced(origin=problem.origin._replace(start=None))
