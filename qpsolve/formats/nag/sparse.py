"""The items of a data file for E04NKF or H02CEF, in which the objective is one of the rows of A."""

import itertools

import numpy as np

from qpsolve.formats.nag.list_directed import ListReader
from qpsolve.linalg.arrays import Mask
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.problem import Origin, Problem
from qpsolve.model.start import Start
from qpsolve.options.settings import INFINITE_SIZE

LARGEST_WARM_STATE = 3  # of ISTATE
LARGEST_COLD_STATE = 5  # a cold start also has two hints for the crash


def read_sparse(reader: ListReader) -> tuple[Problem, int]:
    """The problem, and NCOLH."""
    n, m = reader.sizes(N=1, M=1)
    nnz, iobj, ncolh, start, nname = reader.words(5, "NNZ, IOBJ, NCOLH, START and NNAME")
    entries = reader.integer(nnz, "NNZ", minimum=0)
    objective = reader.integer(iobj, "IOBJ", minimum=0, maximum=m) - 1  # its row, or -1
    hessian_columns = reader.integer(ncolh, "NCOLH", minimum=0, maximum=n)
    name_count = reader.integer(nname, "NNAME", minimum=1)
    if start.upper() not in ("C", "W") or name_count not in (1, n + m):
        raise reader.error(f"START must be 'C' or 'W', and NNAME 1 or N + M = {n + m}")
    title, objective_name, rhs_name, ranges_name, bounds_name = reader.words(5, "NAMES")
    names = reader.words(name_count, "CRNAME")
    named = name_count > 1
    elements = read_elements(reader, entries, n, m)
    lower, upper = reader.bounds(n + m)
    if objective >= 0 and min(-lower[n + objective], upper[n + objective]) < INFINITE_SIZE:
        raise reader.error(f"row IOBJ = {objective + 1} must be free, with infinite BL and BU")

    rows, columns = np.array(list(elements), np.int32).reshape(-1, 2).T
    matrix = SparseMatrix.from_entries((m, n), rows, columns, list(elements.values()))
    is_constraint = np.arange(m) != objective
    problem = Problem(
        (~is_constraint).astype(float) @ matrix if objective >= 0 else None,
        matrix.submatrix(is_constraint, np.ones(n, bool)),
        lower=lower[:n],
        upper=upper[:n],
        row_lower=lower[n:][is_constraint],
        row_upper=upper[n:][is_constraint],
        name=title,
        variable_names=names[:n] if named else None,
        constraint_names=list(itertools.compress(names[n:], is_constraint)) if named else None,
    )
    problem.origin = Origin(
        objective_name=names[n + objective] if named and objective >= 0 else objective_name or "obj",
        objective_row=objective if objective >= 0 else None,
        set_names=(rhs_name, ranges_name, bounds_name),
        start=read_start(reader, n, is_constraint, warm=start.upper() == "W"),
    )
    return problem, hessian_columns


def read_elements(reader: ListReader, count: int, n: int, m: int) -> dict[tuple[int, int], float]:
    found: dict[tuple[int, int], float] = {}
    for k in range(1, count + 1):
        value, row, column = reader.words(3, f"element {k} of A")
        place = reader.integer(row, "the row", 1, m) - 1, reader.integer(column, "the column", 1, n) - 1
        if place in found:
            raise reader.error(f"A has a second element in row {place[0] + 1} and column {place[1] + 1}")
        found[place] = reader.number(value, "A")
    return found


def read_start(reader: ListReader, n: int, is_constraint: Mask, warm: bool) -> Start:
    count = n + len(is_constraint) if warm else n
    states = reader.integers(count, "ISTATE", 0, LARGEST_WARM_STATE if warm else LARGEST_COLD_STATE)
    x = reader.numbers(count, "XS")[:n]
    return Start(x, np.concatenate((states[:n], states[n:][is_constraint])) if warm else states)
