"""The Hessian, from one triangle (QUADOBJ, QSECTION) or from the whole matrix (QMATRIX)."""

from collections.abc import Sequence

import numpy as np

from qpsolve.formats.common.table import Table, Warnings, repeated_pairs
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.matrices import asymmetry
from qpsolve.text.errors import InputError, quoted

GIVEN_TWICE = "a Hessian entry of {} is given twice; the values are added"


def hessian_in(triangle: Table, full: Table, names: Sequence[str], warnings: Warnings) -> SparseMatrix | None:
    if triangle.size and full.size:
        cause = "the Hessian is given both as QMATRIX and as a triangle; keep one"
        raise InputError(cause, warnings.file, int(max(triangle.line[0], full.line[0])))
    if not triangle.size and not full.size:
        return None
    hessian = (
        from_full_matrix(full, names, warnings) if full.size else from_triangle(triangle, names, warnings)
    )
    return hessian if hessian.nnz else None


def square(table: Table, n: int) -> SparseMatrix:
    return SparseMatrix.from_entries((n, n), table.target, table.owner, table.value)


def from_full_matrix(table: Table, names: Sequence[str], warnings: Warnings) -> SparseMatrix:
    matrix = square(table, len(names))
    if place := asymmetry(matrix):
        first, second = (quoted(names[j]) for j in place)
        at_fault = np.isin(table.owner, place) & np.isin(table.target, place) & (table.owner != table.target)
        cause = f"QMATRIX is not symmetric in {first} and {second}; give both triangles, or use QUADOBJ"
        raise InputError(cause, warnings.file, int(table.line[at_fault][0]))
    warnings.about(table.where(repeated_pairs(table.owner, table.target)), names, GIVEN_TWICE)
    return matrix


def from_triangle(table: Table, names: Sequence[str], warnings: Warnings) -> SparseMatrix:
    off = table.where(table.owner != table.target)
    both_triangles = (off.owner > off.target).any() and (off.owner < off.target).any()
    if both_triangles and asymmetry(square(off, len(names)), tolerance=0.0) is None:
        message = "each Hessian entry such as that of {} is listed with its mirror; the pair counts once"
        warnings.about(off.where(off.owner > off.target), names, message)
        return from_full_matrix(table, names, warnings)
    pair = np.minimum(table.owner, table.target), np.maximum(table.owner, table.target)
    warnings.about(table.where(repeated_pairs(*pair)), names, GIVEN_TWICE)
    mirror = off._replace(owner=off.target, target=off.owner)
    return square(Table._make(map(np.concatenate, zip(table, mirror, strict=True))), len(names))
