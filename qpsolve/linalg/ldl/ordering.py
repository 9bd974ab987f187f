"""Chooses the order of elimination: a quick one first, and more search where the factorizations repay it."""

from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.ldl.amd import minimum_degree_order
from qpsolve.linalg.ldl.elimination_tree import EliminationTree


def quick_ordering(graph: SparseMatrix, n: int = 0) -> EliminationTree:
    """In a KKT matrix, the first n nodes are the variables and the others the rows."""
    return EliminationTree(graph, minimum_degree_order(graph))


def price_of_search(quick: EliminationTree, n: int = 0) -> int:
    """The work that `best_ordering` is expected to take; 0 if it would not try anything."""
    return 0


def best_ordering(quick: EliminationTree, n: int = 0) -> EliminationTree:
    return quick
