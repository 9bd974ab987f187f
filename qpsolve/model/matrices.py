"""Turning what users pass into checked arrays. A matrix stays dense or sparse, as it was given."""

from typing import Any, TypeAlias

import numpy as np

from qpsolve.linalg.arrays import DOUBLE, Floats, as_floats
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.screening import first_bad, is_symmetric
from qpsolve.text.errors import InputError

Matrix: TypeAlias = Floats | SparseMatrix

LARGEST = float(np.finfo(np.float64).max)
SYMMETRY_TOLERANCE = 1e-10  # what rounding leaves in a product such as AᵀDA


def dense(matrix: Matrix) -> Floats:
    return matrix.toarray() if isinstance(matrix, SparseMatrix) else matrix


def sparse(matrix: Matrix) -> SparseMatrix:
    return matrix if isinstance(matrix, SparseMatrix) else SparseMatrix.from_dense(matrix)


def entries(matrix: Matrix) -> Floats:
    return matrix.data if isinstance(matrix, SparseMatrix) else matrix


def negated(matrix: Matrix) -> Matrix:
    return matrix.with_data(-matrix.data) if isinstance(matrix, SparseMatrix) else -matrix


def squared_column_norms(matrix: Matrix) -> Floats:
    if isinstance(matrix, SparseMatrix):
        return as_floats(np.bincount(matrix.entry_columns(), np.square(matrix.data), matrix.columns))
    return as_floats(np.einsum("ij,ij->j", matrix, matrix))


def combination_and_terms(matrix: Matrix, y: Floats) -> tuple[Floats, Floats]:
    """Aᵀy and |A|ᵀ|y|"""
    if not isinstance(matrix, SparseMatrix):
        return y @ matrix, np.abs(y) @ np.abs(matrix)
    combination, terms = np.empty((2, matrix.columns))
    matrix.transposed_with_terms(as_floats(y), combination, terms)
    return combination, terms


def real_array(given: Any, name: str) -> Floats:
    """A copy, so that neither side can change the other's."""
    if type(given) is np.ndarray and given.dtype is DOUBLE:
        return given.copy()
    try:
        if np.iscomplexobj(given):
            raise TypeError("complex values")
        if isinstance(given, np.ndarray) and hasattr(given, "mask") and np.any(given.mask):
            raise TypeError("masked values")
        return np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be an array of real numbers ({error})") from None


def filled(size: int, value: float | Floats) -> Floats:
    """As `np.full`, at a third of its overhead."""
    vector = np.empty(size)
    vector[:] = value
    return vector


def checked_vector(given: Any, name: str, size: int, default: float | Floats) -> Floats:
    """None gives the default everywhere, and a scalar is repeated."""
    if given is None:
        return filled(size, default)
    vector = sized_vector(given, name, size)
    if (k := first_bad(vector, True)) >= 0:
        raise InputError(f"{name}[{k}] is {vector[k]}")
    return vector


def checked_bounds(given: Any, name: str, size: int, infinity: float) -> Floats:
    """None, for the whole or for an item, is no bound: the `infinity` of that side."""
    if given is None:
        return filled(size, infinity)
    bounds = sized_vector(given, name, size)
    if first_bad(bounds, False) >= 0:  # NumPy has turned each None into NaN
        items = np.broadcast_to(np.asarray(given, object), size).tolist()
        bounds[np.array([item is None for item in items], bool)] = infinity
        if (k := first_bad(bounds, False)) >= 0:
            raise InputError(f"{name}[{k}] is nan; for no bound, use inf or -inf, or None")
    return bounds


def sized_vector(given: Any, name: str, size: int) -> Floats:
    if type(given) in (float, int) and abs(given) < LARGEST:
        return filled(size, given)
    vector = real_array(given, name)
    if vector.ndim == 0:
        vector = filled(size, vector)
    if vector.shape != (size,):
        raise InputError(f"{name} must have shape ({size},), not {vector.shape}")
    return vector


def checked_matrix(given: Any, name: str) -> Matrix:
    if hasattr(given, "tocoo") and not isinstance(given, SparseMatrix):  # SciPy's, without importing it
        triplets = given.tocoo()
        if len(triplets.shape) != 2:
            raise InputError(f"{name} must have two dimensions, not shape {triplets.shape}")
        values = real_array(triplets.data, name)
        given = SparseMatrix.from_entries(triplets.shape, triplets.row, triplets.col, values)
    matrix = given if isinstance(given, SparseMatrix) else real_array(given, name)
    if len(matrix.shape) != 2:
        raise InputError(f"{name} must have two dimensions, not shape {matrix.shape}")
    if first_bad(entries(matrix).ravel(), True) >= 0:
        matrix = sparse(matrix)
        e = (~np.isfinite(matrix.data)).argmax()
        raise InputError(f"{name}[{matrix.indices[e]}, {matrix.entry_columns()[e]}] is {matrix.data[e]}")
    return matrix


def asymmetry(matrix: Matrix, tolerance: float = SYMMETRY_TOLERANCE) -> tuple[int, int] | None:
    """An entry that differs from its mirror by more than `tolerance` times the largest entry."""
    if isinstance(matrix, SparseMatrix):
        i, j = matrix.indices, matrix.entry_columns()
        both = np.concatenate((matrix.data, -matrix.data))
        skew = SparseMatrix.from_entries(matrix.shape, np.concatenate((i, j)), np.concatenate((j, i)), both)
    elif is_symmetric(as_floats(matrix), tolerance):
        return None
    else:
        skew = sparse(matrix - matrix.T)
    if np.abs(skew.data).max(initial=0.0) <= tolerance * np.abs(entries(matrix)).max(initial=0.0):
        return None
    e = np.abs(skew.data).argmax()
    return int(skew.indices[e]), int(skew.entry_columns()[e])
