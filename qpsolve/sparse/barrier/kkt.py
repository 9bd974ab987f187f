"""The linear system of the barrier method and of polishing:

    [ H + top    Aᵀ      ] [ dx ]
    [ A          -bottom ] [ w  ] = rhs

with positive diagonals `top` and `bottom`. The pattern is analysed once. An item that is not `live` is
cut loose from the others, and its unknown is zero.

The matrix is quasidefinite, so it has an LDLᵀ in any order: Vanderbei (1995), "Symmetric quasidefinite
matrices".
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Mask
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.ldl.elimination_tree import EliminationTree
from qpsolve.linalg.ldl.factorization import LDL
from qpsolve.linalg.ldl.ordering import best_ordering, quick_ordering

MOST_REFINEMENTS = 3
CONVERGING = 0.5  # refinement goes on while a step leaves less than this share of the residual


def balance_of(values: Floats, multipliers: Floats) -> float:
    """Regularizing by ρ = r × balance and δ = r / balance goes halfway to treating both sides alike."""
    return float(np.sqrt((1 + np.abs(multipliers).mean()) / (1 + np.abs(values).mean())))


def off_diagonal_part(H: SparseMatrix, A: SparseMatrix) -> SparseMatrix:
    size = A.columns + A.rows
    columns = A.entry_columns()
    rows = A.indices + A.columns
    off_diagonal = H.indices != H.entry_columns()
    return SparseMatrix.from_entries(
        (size, size),
        np.concatenate((H.indices[off_diagonal], rows, columns)),
        np.concatenate((H.entry_columns()[off_diagonal], columns, rows)),
        np.concatenate((H.data[off_diagonal], A.data, A.data)),
    )


class KKT:
    def __init__(self, H: SparseMatrix, A: SparseMatrix, tree: EliminationTree | None = None) -> None:
        """`tree` is an order for the `off_diagonal_part`, if one has been chosen."""
        if tree is None:
            tree = best_ordering(quick_ordering(off_diagonal_part(H, A), A.columns), A.columns)
        self.n = A.columns
        self.size = A.columns + A.rows
        self.matrix: SparseMatrix = tree.graph
        self.curvature = np.concatenate((H.diagonal(), np.zeros(A.rows)))  # the diagonal, unregularized
        self.sign = np.repeat((1.0, -1.0), (A.columns, A.rows))  # of each pivot
        self.ldl = LDL(tree)
        self.current = self.matrix  # these two make up what was last factorized
        self.diagonal = self.curvature

    def factorize(self, added: Floats, live: Mask | None = None) -> None:
        """`added` is top followed by bottom."""
        if live is None:
            self.current = self.matrix
        else:
            factors = live.astype(float)
            self.current = self.matrix.scaled(factors, factors)
        self.diagonal = self.curvature + self.sign * added
        self.ldl.factorize(self.current.data, self.diagonal)

    def solve(self, rhs: Floats, accuracy: float) -> tuple[Floats, float]:
        """The solution, refined against the factorized matrix, and its relative residual."""
        size = np.abs(rhs).max()
        solution = self.ldl.solve(rhs)
        error = np.inf
        for step in range(MOST_REFINEMENTS + 1):
            residual = rhs - solution @ self.current - self.diagonal * solution
            previous = error
            error = np.abs(residual).max()
            if error <= accuracy * size or not error < CONVERGING * previous or step == MOST_REFINEMENTS:
                break
            solution += self.ldl.solve(residual)
        return solution, error / size if size else 0.0
