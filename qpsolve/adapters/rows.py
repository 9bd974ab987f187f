"""A sparse matrix that is gathered row by row, from the expressions of a modelling library."""

from collections.abc import Iterable

import numpy as np

from qpsolve.linalg.csc import SparseMatrix


class Rows:
    def __init__(self) -> None:
        self.starts = [0]
        self.columns: list[int] = []
        self.values: list[float] = []

    def append(self, columns: Iterable[int], values: Iterable[float]) -> None:
        self.columns.extend(columns)
        self.values.extend(values)
        self.starts.append(len(self.values))

    def matrix(self, n: int) -> SparseMatrix:
        m = len(self.starts) - 1
        rows = np.repeat(np.arange(m), np.diff(self.starts))
        return SparseMatrix.from_entries((m, n), rows, self.columns, self.values)
