"""The linear system of the barrier method and of the active-set finish:

    [ H + top    Aᵀ      ] [ dx ]
    [ A          -bottom ] [ w  ] = rhs

with positive diagonals `top` and `bottom`. The pattern is analysed once. An item that is not `live` is
cut loose from the others, and its unknown is zero.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Mask
from qpsolve.linalg.clock import checkpoint_after
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.ldl.factorization import LDL


def balance_of(values: Floats, multipliers: Floats) -> float:
    """Regularizing by ρ = r × balance and δ = r / balance goes halfway to treating both sides alike."""
    return float(np.sqrt((1 + np.abs(multipliers).mean()) / (1 + np.abs(values).mean())))


class KKT:
    def __init__(self, H: SparseMatrix, A: SparseMatrix) -> None:
        self.n, self.size = A.columns, A.columns + A.rows
        columns, rows, off = A.entry_columns(), A.indices + A.columns, H.indices != H.entry_columns()
        self.matrix = SparseMatrix.from_entries(
            (self.size, self.size),
            np.concatenate((H.indices[off], rows, columns)),
            np.concatenate((H.entry_columns()[off], columns, rows)),
            np.concatenate((H.data[off], A.data, A.data)),
        )
        checkpoint_after(self.matrix.nnz)
        self.curvature = np.concatenate((H.diagonal(), np.zeros(A.rows)))
        self.sign = np.repeat((1.0, -1.0), (A.columns, A.rows))
        self.ldl = LDL(self.matrix)
        self.current, self.diagonal = self.matrix, self.curvature

    def factorize(self, added: Floats, live: Mask | None = None) -> None:
        """`added` is top followed by bottom."""
        matrix = self.matrix
        self.current = matrix if live is None else matrix.scaled(1.0 * live, 1.0 * live)
        self.diagonal = self.curvature + self.sign * added
        self.ldl.factorize(self.current.data, self.diagonal)

    def solve(self, rhs: Floats, accuracy: float, most_steps: int = 3) -> tuple[Floats, float]:
        """The solution, refined against the factorized matrix, and its relative residual."""
        size = np.abs(rhs).max()
        solution = self.ldl.solve(rhs)
        error = np.inf
        for step in range(most_steps + 1):
            residual = rhs - solution @ self.current - self.diagonal * solution
            previous, error = error, np.abs(residual).max()
            if error <= accuracy * size or not error < 0.5 * previous or step == most_steps:
                break
            solution += self.ldl.solve(residual)
        return solution, error / size if size else 0.0
