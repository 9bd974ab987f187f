"""The quadratic term in the form that the dense methods use, factorized once."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_floats
from qpsolve.linalg.dense.kernels import Kernels, with_unit_columns
from qpsolve.linalg.dense.pivoted import compressed_qr, pivoted_cholesky, rank_of
from qpsolve.model.matrices import dense
from qpsolve.model.problem import Problem

LARGEST_CONDITION = 1e8  # of R in the 1-norm, for the faster methods, which square it
TIE_DIGITS = 9  # to which entries of R must agree to count as equal


class Triangular(NamedTuple):
    """RᵀR is the Hessian with its variables in this order. For least squares, b is Qᵀ observations."""

    R: Floats
    order: Ints
    b: Floats | None = None

    def unpermuted(self) -> Floats:
        """R with its columns in the variables' own order."""
        F = np.empty(self.R.shape)
        F[:, self.order] = self.R
        return F


class Definite(NamedTuple):
    """A well-conditioned R with RᵀR = H, in the variables' own order."""

    R: Floats
    b: Floats | None  # as in `Triangular`
    condition: float  # of R with columns of length 1


class Curvature:
    """Each form is computed when it is first asked for."""

    def __init__(self, problem: Problem, kernels: Kernels) -> None:
        self.problem = problem
        self.kernels = kernels

    @cached_property
    def H(self) -> Floats:
        assert self.problem.hessian is not None
        return as_floats(dense(self.problem.hessian))

    @cached_property
    def cholesky(self) -> Floats | None:
        """Without pivoting, so only for a positive definite Hessian."""
        try:
            return self.kernels.cholesky(self.H)
        except np.linalg.LinAlgError:
            return None

    @cached_property
    def definite(self) -> Definite | None:
        """The factor that the dual method needs. Data of safely full rank needs no pivoting."""
        if (found := self.unpivoted()) is None or (unit_columns := with_unit_columns(found[0])) is None:
            return None
        condition = self.kernels.condition(unit_columns)
        return Definite(*found, condition) if condition < LARGEST_CONDITION else None

    def unpivoted(self) -> tuple[Floats, Floats | None] | None:
        """R and b as in `Definite`, however ill-conditioned."""
        problem = self.problem
        n = problem.n
        R = None if problem.hessian is None else self.cholesky
        b = None
        if problem.factor is not None and problem.factor.shape[0] >= n:
            augmented = np.zeros((problem.factor.shape[0], n + 1), order="F")
            augmented[:, :n] = problem.factor
            augmented[:, n] = 0.0 if problem.observations is None else problem.observations
            triangle = self.kernels.qr(augmented)
            R, b = triangle[:n, :n], triangle[:n, n]
            if not np.diagonal(R).all():
                return None
        return None if R is None else (R, b)

    @cached_property
    def is_convex(self) -> bool:
        from qpsolve.model.convexity import is_convex

        return self.problem.hessian is None or self.cholesky is not None or is_convex(self.problem.hessian)

    @cached_property
    def pivoted(self) -> Triangular:
        """The rank-revealing factor: Cholesky's of a Hessian, or R from the QR factorization of the data."""
        data, b = self.problem.factor, self.problem.observations
        if data is None:
            return Triangular(*pivoted_cholesky(self.H))
        R, b, order = compressed_qr(dense(data), np.zeros(data.shape[0]) if b is None else b, self.kernels)
        return Triangular(R, order, as_floats(b))

    def pivot_order(self, rank_tolerance: float) -> Ints:
        """Beyond the rank only rounding would choose, so the columns go by their entries in R's last rows."""
        R, order = self.pivoted.R, self.pivoted.order
        rank = rank_of(R, rank_tolerance)
        if not rank:
            return np.sort(order)
        sizes = np.round(np.abs(R[:rank, rank:] / R[0, 0]), TIE_DIGITS)
        dependent = order[rank:]
        return np.concatenate((order[:rank], dependent[np.lexsort((dependent, *-sizes))]))
