"""Bounds and proofs of infeasibility that hold however inexactly a node was solved.

Any point x and row multipliers y give d = c + Hx - Aᵀy, and for every point of the node

    objective ≥ constant - ½ xᵀHx + Σ y_i (bound of row i) + Σ d_j (bound of variable j)

with each bound on the side that its factor's sign selects (Neumaier and Shcherbina, 2004). Without the
objective, a positive sum shows that there is no such point. The sum's own rounding is taken off, and
where that matters the sum is repeated in compensated arithmetic.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints, floats
from qpsolve.linalg.compensated import CompensatedSum
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.domain.domain import Domain
from qpsolve.model.fixed_terms import row_grids
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

FAR = 1e6  # times a variable's size: with a bound so far away or none, noise in d_j would spoil everything
NOISE = 1e-11  # of the terms of d_j, up to which it is then charged only for that size
PRECISION = 1e-11  # of the bound; a larger rounding error is worth the compensated sum


class SafeBound:
    """After `lower_bound`, moving variable j from `base[j]` raises that bound at the rate `d[j]`."""

    def __init__(self, problem: Problem, domain: Domain, sizes: Floats) -> None:
        self.domain = domain
        self.sizes = sizes
        self.c = problem.c
        self.constant = problem.constant
        self.n = n = problem.n
        self.H = SparseMatrix.zeros(n, n) if problem.hessian is None else sparse(problem.hessian)
        self.diagonal = self.H.diagonal()
        self.d, self.base = floats(n), floats(n)
        self.total, self.column = CompensatedSum(), CompensatedSum()
        self.error = 0.0  # in `total`
        self.terms = 0.0  # of the last d_j
        self.decimal_terms = 0.0  # ... those from rows of decimal fractions
        self.objective_terms = 0.0  # |c|ᵀ|x| + |x|ᵀ|H||x|
        self.work = 0
        self.column_terms = floats(n)  # of each d_j
        self.skips_zeros = True  # whether a variable that is fixed at zero goes without its d_j
        self.is_decimal = as_ints(row_grids(sparse(problem.A)) == 0)  # its entries may be off from the user's
        self.use_rows(sparse(problem.A), problem.row_lower, problem.row_upper, problem.m)

    def use_rows(self, A: SparseMatrix, lower: Floats, upper: Floats, model_rows: int) -> None:
        """The problem's, scaled by powers of two, and then cuts. They may change in place."""
        self.A = A
        self.row_lower, self.row_upper = lower, upper
        self.y = floats(A.rows)
        self.is_decimal = as_ints(np.append(self.is_decimal[:model_rows], np.ones(A.rows - model_rows)))

    def lower_bound(self, x: Floats, cutoff: float) -> float:
        """For the multipliers in `y`."""
        bound: float = self.evaluate(x, 1.0, False)
        if bound <= cutoff and self.error > min(PRECISION * abs(bound), 0.5 * (cutoff - bound)):
            return self.evaluate(x, 1.0, True)
        return bound

    def proves_infeasible(self, x: Floats) -> bool:
        margin = self.evaluate(x, 0.0, False)
        return margin > 0.0 or (margin > -2.0 * self.error and self.evaluate(x, 0.0, True) > 0.0)

    def evaluate(self, x: Floats, weight: float, carefully: bool) -> float:
        """`weight` is that of the objective: 1 or 0."""
        self.total.start(weight * self.constant)
        self.error = self.objective_terms = 0.0
        self.add_rows()
        plain: float = 0.0
        plain_terms: float = 0.0
        for j in range(self.n):
            self.d[j] = 0.0
            is_zero: bool = self.domain.lower[j] == 0.0 and self.domain.upper[j] == 0.0
            if is_zero and self.skips_zeros and not self.is_quadratic(j):
                continue
            self.work += 4 + self.A.start[j + 1] - self.A.start[j]
            d = self.careful_reduced_cost(j, x, weight) if carefully else self.reduced_cost(j, x, weight)
            self.column_terms[j] = self.terms
            base = self.choose_base(j, d, x[j], 0.0 if carefully else 4.0 * EPS * self.terms, weight)
            if carefully:
                self.total.add_product(self.column.high, base)
                self.total.add(self.column.low * base)
                self.error += EPS * self.decimal_terms * abs(base)
            else:
                plain += d * base
                plain_terms += abs(plain)
        self.total.add(plain)
        self.error += EPS * plain_terms
        self.work += len(self.H.index) + self.n + self.A.rows
        bound = self.total.value() - self.error
        if math.isfinite(bound):
            return bound
        self.error = 0.0
        return -inf

    def loss_without(self, bound: cython.int, x: float, with_slope: bool) -> float:
        """By how much the last plain sum could fall if this bound went back to its global value.

        Without the slope, only the part that rounding in d_j adds.
        """
        j = bound >> 1
        d = self.d[j]
        if (d > 0.0) if bound & 1 else (d < 0.0):
            return 0.0
        local: float = self.domain.upper[j] if bound & 1 else self.domain.lower[j]
        distance: float = abs(local - self.domain.global_value(bound))
        size: float = self.sizes[j] + abs(x)
        if distance > FAR * size and abs(d) <= NOISE * self.column_terms[j]:
            distance = size
        rate: float = (abs(d) if with_slope else 0.0) + 8.0 * EPS * self.column_terms[j]
        return rate * distance if rate > 0.0 else 0.0

    def add_rows(self) -> None:
        for i in range(self.A.rows):
            if self.y[i] != 0.0:
                bound = self.row_lower[i] if self.y[i] > 0.0 else self.row_upper[i]
                if abs(bound) < inf:
                    self.total.add_product(self.y[i], bound)
                else:
                    self.y[i] = 0.0

    def is_quadratic(self, j: cython.int) -> bool:
        return self.H.start[j] < self.H.start[j + 1]

    def reduced_cost(self, j: cython.int, x: Floats, weight: float) -> float:
        d = weight * self.c[j]
        terms: float = abs(d)
        if weight and self.is_quadratic(j):
            slope: float = 0.0
            slope_terms: float = 0.0
            for e in range(self.H.start[j], self.H.start[j + 1]):
                term = self.H.value[e] * x[self.H.index[e]]
                slope += term
                slope_terms += abs(term)
            self.total.add(-0.5 * x[j] * slope)
            self.error += 2.0 * EPS * slope_terms * abs(x[j])
            d += slope
            terms += slope_terms
        self.objective_terms += terms * abs(x[j])
        for e in range(self.A.start[j], self.A.start[j + 1]):
            term = self.A.value[e] * self.y[self.A.index[e]]
            d -= term
            terms += abs(term)
        self.terms = terms
        return d

    def careful_reduced_cost(self, j: cython.int, x: Floats, weight: float) -> float:
        """The same, left in `column`."""
        self.column.start(0.0)
        self.terms, self.decimal_terms = abs(weight * self.c[j]), 0.0
        for e in range(self.H.start[j], self.H.start[j + 1]):
            self.column.add_product(weight * self.H.value[e], x[self.H.index[e]])
            self.terms += abs(weight * self.H.value[e] * x[self.H.index[e]])
        self.objective_terms += self.terms * abs(x[j])
        self.total.add_product(-0.5 * x[j], self.column.high)
        self.total.add(-0.5 * x[j] * self.column.low)
        self.column.add(weight * self.c[j])
        for e in range(self.A.start[j], self.A.start[j + 1]):
            if self.y[self.A.index[e]] != 0.0:
                self.column.add_product(-self.A.value[e], self.y[self.A.index[e]])
                term = self.A.value[e] * self.y[self.A.index[e]]
                self.terms += abs(term)
                self.decimal_terms += abs(term) * self.is_decimal[self.A.index[e]]
        return self.column.value()

    def choose_base(self, j: cython.int, d: float, x: float, rounding: float, weight: float) -> float:
        """Where d x_j is least, if d is off by up to `rounding`."""
        lower, upper = self.domain.lower[j], self.domain.upper[j]
        base, size = lower if d > 0.0 else upper, self.sizes[j] + abs(x)
        if abs(base - x) > FAR * size:
            if abs(d) <= NOISE * self.terms:
                self.error += (abs(d) + rounding) * size
                return x
            is_separable: bool = self.H.start[j + 1] - self.H.start[j] == 1
            if weight * self.diagonal[j] > 0.0 and (is_separable or abs(base) == inf):
                reach: float = FAR * max(
                    size, abs(d) / self.diagonal[j]
                )  # its curvature stops it long before
                if reach < abs(base - x):
                    self.error += abs(d) * reach
                    return x
        if abs(d) > rounding:
            self.d[j], self.base[j] = d - math.copysign(rounding, d), base
        elif upper - lower <= FAR * size:  # even its sign is in doubt
            self.error += rounding * (upper - lower)
        self.error += rounding * abs(base)
        return base
