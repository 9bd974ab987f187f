"""Adding rows to, and removing rows from, an LP that the dual method has solved. All is in scaled units."""

import numpy as np

from qpsolve.linalg.arrays import Floats, Mask
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.basis.refactorization import NOT_DUE
from qpsolve.sparse.dual.simplex import DualSimplex


def rebuilt(old: DualSimplex, A: SparseMatrix, lower: Floats, upper: Floats, weights: Floats) -> DualSimplex:
    """A method with the old one's costs and settings, on another matrix. Its basis is yet to be loaded."""
    cost = np.zeros(len(lower))
    cost[: A.columns] = np.asarray(old.basis.cost)[: A.columns]
    basis = Basis(A, lower, upper, cost, old.basis.lu.max_updates, old.basis.log)
    basis.lu.largest_update_multiplier = old.basis.lu.largest_update_multiplier
    basis.lu.pivots.largest_multiplier = old.basis.lu.pivots.largest_multiplier
    basis.lu.pivots.singularity_tolerance = old.basis.lu.pivots.singularity_tolerance
    dual = DualSimplex(basis)
    dual.cutoff = old.cutoff
    dual.pivot_tolerance = old.pivot_tolerance
    dual.restart(old.pricing.tolerance, old.costs.tolerance, perturb=False)
    np.asarray(dual.pricing.weight_of)[: len(weights)] = weights
    return dual


def weights_of(dual: DualSimplex) -> Floats:
    dual.pricing.store_weights()
    return np.asarray(dual.pricing.weight_of)


def with_rows(old: DualSimplex, rows: SparseMatrix, lower: Floats, upper: Floats) -> DualSimplex:
    """The new slacks are basic, which leaves the factors, the reduced costs and the old weights valid."""
    basis = old.basis
    all_lower, all_upper = np.concatenate((basis.lower, lower)), np.concatenate((basis.upper, upper))
    dual = rebuilt(old, basis.matrix.A.above(rows), all_lower, all_upper, weights_of(old))
    dual.basis.inherit(basis)
    if dual.basis.refactorization_reason != NOT_DUE:
        dual.basis.factorize()
    dual.pricing.restore_weights()
    for j in range(basis.size, dual.basis.size):
        checkpoint()
        dual.pricing.compute_weight(j)
    return dual


def without_rows(old: DualSimplex, kept_rows: Mask) -> DualSimplex:
    """Only rows with basic slacks may go."""
    basis = old.basis
    columns = np.ones(basis.n, bool)
    kept = np.concatenate((columns, kept_rows))
    lower, upper = np.asarray(basis.lower)[kept], np.asarray(basis.upper)[kept]
    dual = rebuilt(old, basis.matrix.A.submatrix(kept_rows, columns), lower, upper, weights_of(old)[kept])
    basis.store_values()
    dual.basis.load(np.asarray(basis.state)[kept], np.asarray(basis.x)[kept])
    return dual
