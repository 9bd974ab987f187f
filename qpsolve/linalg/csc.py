"""A matrix in compressed sparse columns. It stands in for SciPy's, whose import would double start-up."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

from qpsolve.linalg.arrays import DOUBLE, Floats, Ints, Mask, as_floats, as_ints, floats, ints
from qpsolve.linalg.scipy_bridge import class_for_scipy, scipy_copy


class SparseMatrix:
    """Column j holds `data[indptr[j]:indptr[j + 1]]` in the rows `indices[...]`, as in SciPy.

    `A @ x`, `y @ A`, `abs(A)` and `A.T` work as they do for a NumPy array. To SciPy it is a sparse matrix
    in a format of its own, so SciPy converts it before use. Each conversion is a copy.
    """

    __array_ufunc__ = None  # makes `array @ self` call __rmatmul__
    format = "qpsolve"  # not "csc", of which SciPy would expect its private attributes
    ndim = 2
    dtype = DOUBLE

    def __init__(self, rows: int, indptr: Ints, indices: Ints, data: Floats) -> None:
        self.rows, self.columns = rows, len(indptr) - 1
        self.indptr = indptr
        self.indices = indices
        self.data = data
        # The same three, typed for compiled code
        self.start = indptr
        self.index = indices
        self.value = data

    def __reduce__(self) -> tuple[Any, ...]:
        return SparseMatrix, (self.rows, self.indptr, self.indices, self.data)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return class_for_scipy(SparseMatrix)

    @staticmethod
    def from_entries(shape: tuple[int, int], row: Any, column: Any, value: Any) -> SparseMatrix:
        """Build from triplets in any order. Repeats are added and zeros dropped."""
        return SparseMatrix.counting_repeats(shape, row, column, value)[0]

    @staticmethod
    def counting_repeats(
        shape: tuple[int, int], row: Any, column: Any, value: Any
    ) -> tuple[SparseMatrix, int]:
        """As `from_entries`, with the number of entries that repeated an earlier one."""
        rows, columns = shape
        size = len(value)
        full: SparseMatrix = SparseMatrix(rows, ints(columns + 1), ints(size), floats(size))
        full.fill(as_ints(row), as_ints(column), as_floats(value), ints(columns))
        repeats = full.merge_repeats(ints(rows))
        kept = full.drop_zeros()
        return SparseMatrix(rows, full.indptr, full.indices[:kept], full.data[:kept]), repeats

    @staticmethod
    def zeros(rows: int, columns: int) -> SparseMatrix:
        return SparseMatrix(rows, ints(columns + 1), ints(0), floats(0))

    @staticmethod
    def from_dense(array: Floats) -> SparseMatrix:
        return compressed(as_floats(array))

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    @property
    def _shape(self) -> tuple[int, int]:
        """SciPy's product reads this before it converts its operand."""
        return self.shape

    @property
    def nnz(self) -> int:
        return len(self.data)

    @property
    def T(self) -> SparseMatrix:
        return SparseMatrix.from_entries(
            (self.columns, self.rows), self.entry_columns(), self.indices, self.data
        )

    def entry_columns(self) -> Ints:
        """The column of each stored entry."""
        return np.repeat(np.arange(self.columns, dtype=np.int32), np.diff(self.indptr))

    def diagonal(self) -> Floats:
        on_diagonal = self.indices == self.entry_columns()
        return as_floats(np.bincount(self.indices, self.data * on_diagonal, self.rows))

    def copy(self) -> SparseMatrix:
        return SparseMatrix(self.rows, self.indptr.copy(), self.indices.copy(), self.data.copy())

    def with_data(self, data: Floats) -> SparseMatrix:
        return SparseMatrix(self.rows, self.indptr, self.indices, data)

    def scaled(self, row_factor: Floats, column_factor: Floats) -> SparseMatrix:
        result: SparseMatrix = self.with_data(np.empty(self.nnz))
        result.scale_from(self, as_floats(row_factor), as_floats(column_factor))
        return result

    def scale_from(self, other: SparseMatrix, row_factor: Floats, column_factor: Floats) -> None:
        for j in range(self.columns):
            for e in range(self.start[j], self.start[j + 1]):
                self.value[e] = other.value[e] * row_factor[self.index[e]] * column_factor[j]

    def above(self, other: SparseMatrix) -> SparseMatrix:
        """These rows followed by the other's."""
        size = self.nnz + other.nnz
        both: SparseMatrix = SparseMatrix(
            self.rows + other.rows, self.indptr + other.indptr, np.empty(size, np.int32), np.empty(size)
        )
        for j in range(self.columns):
            for e in range(self.start[j], self.start[j + 1]):
                place = e + other.start[j]
                both.index[place], both.value[place] = self.index[e], self.value[e]
            for e in range(other.start[j], other.start[j + 1]):
                place = e + self.start[j + 1]
                both.index[place], both.value[place] = self.rows + other.index[e], other.value[e]
        return both

    def beside(self, other: SparseMatrix) -> SparseMatrix:
        """These columns followed by the other's."""
        return SparseMatrix(
            self.rows,
            np.concatenate((self.indptr, self.nnz + other.indptr[1:])),
            np.concatenate((self.indices, other.indices)),
            np.concatenate((self.data, other.data)),
        )

    def padded(self, rows: int, columns: int) -> SparseMatrix:
        """With so many more rows and columns, all empty."""
        starts = np.concatenate((self.indptr, np.full(columns, self.nnz, np.int32)))
        return SparseMatrix(self.rows + rows, starts, self.indices, self.data)

    def with_slacks(self, spare: int = 0) -> SparseMatrix:
        """[A -I], in arrays that have room for `spare` more entries."""
        slacks = np.arange(self.rows, dtype=np.int32)
        return SparseMatrix(
            self.rows,
            np.concatenate((self.indptr, self.nnz + 1 + slacks)),
            np.concatenate((self.indices, slacks, ints(spare))),
            np.concatenate((self.data, np.full(self.rows, -1.0), floats(spare))),
        )

    def submatrix(self, rows: Mask, columns: Mask) -> SparseMatrix:
        owner = self.entry_columns()
        kept = rows[self.indices] & columns[owner]
        starts = np.concatenate(([0], np.cumsum(np.bincount(owner[kept], minlength=self.columns)[columns])))
        return SparseMatrix(
            int(rows.sum()),
            as_ints(starts),
            as_ints(np.cumsum(rows) - 1)[self.indices[kept]],
            self.data[kept],
        )

    def toarray(self) -> Floats:
        array = np.zeros(self.shape)
        array[self.indices, self.entry_columns()] = self.data
        return array

    def asformat(self, format: str | None, copy: bool = False) -> Any:
        return scipy_copy(self).asformat(format)

    def tocsc(self, copy: bool = False) -> Any:
        return self.asformat("csc")

    def tocsr(self, copy: bool = False) -> Any:
        return self.asformat("csr")

    def tocoo(self, copy: bool = False) -> Any:
        return self.asformat("coo")

    def tolil(self, copy: bool = False) -> Any:
        return self.asformat("lil")

    def todok(self, copy: bool = False) -> Any:
        return self.asformat("dok")

    def todia(self, copy: bool = False) -> Any:
        return self.asformat("dia")

    def tobsr(self, blocksize: tuple[int, int] | None = None, copy: bool = False) -> Any:
        return scipy_copy(self).tobsr(blocksize)

    def __abs__(self) -> SparseMatrix:
        return self.with_data(np.abs(self.data))

    def __matmul__(self, x: Floats) -> Floats:
        if len(x) != self.columns:
            raise ValueError(f"cannot multiply {self.columns} columns by {len(x)} values")
        product = floats(self.rows)
        self.multiply(as_floats(x), product)
        return product

    def __rmatmul__(self, y: Floats) -> Floats:
        if len(y) != self.rows:
            raise ValueError(f"cannot multiply {len(y)} values by {self.rows} rows")
        product = floats(self.columns)
        self.multiply_transposed(as_floats(y), product)
        return product

    def multiply_with_terms(self, x: Floats, product: Floats, terms: Floats) -> None:
        """product += Ax, and terms += |A||x|"""
        for j in range(self.columns):
            factor = x[j]
            if factor != 0.0:
                for e in range(self.start[j], self.start[j + 1]):
                    term = factor * self.value[e]
                    product[self.index[e]] += term
                    terms[self.index[e]] += abs(term)

    def transposed_with_terms(self, y: Floats, product: Floats, terms: Floats) -> None:
        """product ← Aᵀy, and terms ← |A|ᵀ|y|"""
        for j in range(self.columns):
            total: float = 0.0
            size: float = 0.0
            for e in range(self.start[j], self.start[j + 1]):
                total += y[self.index[e]] * self.value[e]
                size += abs(y[self.index[e]] * self.value[e])
            product[j], terms[j] = total, size

    def multiply(self, x: Floats, product: Floats) -> None:
        """product += A x"""
        for j in range(self.columns):
            factor = x[j]
            if factor != 0.0:
                for e in range(self.start[j], self.start[j + 1]):
                    product[self.index[e]] += factor * self.value[e]

    def multiply_transposed(self, y: Floats, product: Floats) -> None:
        """product += Aᵀ y"""
        for j in range(self.columns):
            total = 0.0
            for e in range(self.start[j], self.start[j + 1]):
                total += self.value[e] * y[self.index[e]]
            product[j] += total

    def fill(self, row: Ints, column: Ints, value: Floats, cursor: Ints) -> None:
        """A stable counting sort of the triplets by column."""
        for e in range(len(column)):
            self.start[column[e] + 1] += 1
        for j in range(self.columns):
            cursor[j] = self.start[j]
            self.start[j + 1] += self.start[j]
        for e in range(len(column)):
            place = cursor[column[e]]
            cursor[column[e]] += 1
            self.index[place], self.value[place] = row[e], value[e]

    def fill_from_dense(self, array: Floats) -> None:
        """Each column's start begins at its end, and moves down as the rows are taken from the last."""
        for i in range(self.rows):
            for j in range(self.columns):
                self.start[j] += 1 if array[i, j] != 0.0 else 0
        for j in range(self.columns):
            self.start[j + 1] += self.start[j]
        for i in range(self.rows - 1, -1, -1):
            for j in range(self.columns):
                if array[i, j] != 0.0:
                    self.start[j] -= 1
                    self.index[self.start[j]], self.value[self.start[j]] = i, array[i, j]

    def merge_repeats(self, seen_at: Ints) -> int:
        """Add each repeated entry to the first of its kind, leaving a zero. Return how many there were."""
        repeats = 0
        seen_at[:] = -1
        for j in range(self.columns):
            for e in range(self.start[j], self.start[j + 1]):
                first = seen_at[self.index[e]]
                if first >= self.start[j]:
                    self.value[first] += self.value[e]
                    self.value[e] = 0.0
                    repeats += 1
                else:
                    seen_at[self.index[e]] = e
        return repeats

    def drop_zeros(self) -> int:
        """Close up the other entries, and return their number."""
        kept: cython.int = 0
        for j in range(self.columns):
            first = self.start[j]
            self.start[j] = kept
            for e in range(first, self.start[j + 1]):
                if self.value[e] != 0.0:
                    self.index[kept], self.value[kept] = self.index[e], self.value[e]
                    kept += 1
        self.start[self.columns] = kept
        return kept


def compressed(array: Floats) -> SparseMatrix:
    rows, columns = array.shape[0], array.shape[1]
    size: cython.longlong = 0
    for i in range(rows):
        for j in range(columns):
            size += 1 if array[i, j] != 0.0 else 0
    matrix: SparseMatrix = SparseMatrix(rows, ints(columns + 1), ints(size), floats(size))
    matrix.fill_from_dense(array)
    return matrix
