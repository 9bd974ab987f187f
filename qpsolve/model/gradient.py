"""The objective at a point: its value, its gradient, and the size of the terms in each element of that."""

import cython

from qpsolve.linalg.arrays import Floats, as_floats, floats
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.problem import Problem

LINEAR = 0
SPARSE_HESSIAN = 1
DENSE_HESSIAN = 2
FACTOR = 3
SPARSE_FACTOR = 4


class Gradient:
    """It reads the problem's own `c`, and so follows any change that is made to that in place."""

    def __init__(self, problem: Problem) -> None:
        self.n = problem.n
        self.c = as_floats(problem.c)
        self.constant = problem.constant
        self.form = LINEAR
        if isinstance(problem.hessian, SparseMatrix):
            self.form = SPARSE_HESSIAN
            self.sparse = problem.hessian
        elif problem.hessian is not None:
            self.form = DENSE_HESSIAN
            self.dense = as_floats(problem.hessian)
        elif problem.factor is not None:
            rows, observations = problem.factor.shape[0], problem.observations
            self.observations = floats(rows) if observations is None else as_floats(observations)
            if isinstance(problem.factor, SparseMatrix):
                self.form = SPARSE_FACTOR
                self.sparse = problem.factor
                self.misfits = floats(rows)
                self.misfit_terms = floats(rows)
            else:
                self.form = FACTOR
                self.dense = as_floats(problem.factor)
        self.objective = 0.0
        self.value = floats(self.n)
        self.terms = floats(self.n)

    def evaluate(self, x: Floats) -> None:
        for j in range(self.n):
            self.value[j] = 0.0
            self.terms[j] = 0.0
        squares: float = 0.0  # twice the quadratic term
        if self.form == FACTOR:
            squares = self.add_misfits(x)
        elif self.form == SPARSE_FACTOR:
            squares = self.add_sparse_misfits(x)
        elif self.form != LINEAR:
            if self.form == SPARSE_HESSIAN:
                self.sparse.multiply_with_terms(x, self.value, self.terms)
            else:
                for i in range(self.n):  # H is symmetric, so its rows serve as its columns
                    self.add_row(i, x[i], abs(x[i]))
            for j in range(self.n):
                squares += x[j] * self.value[j]
        linear: float = 0.0
        for j in range(self.n):
            linear += self.c[j] * x[j]
            self.value[j] += self.c[j]
            self.terms[j] += abs(self.c[j])
        self.objective = self.constant + linear + 0.5 * squares

    def add_misfits(self, x: Floats) -> float:
        """Add Fᵀ(Fx - b), and return ‖Fx - b‖²."""
        squares: float = 0.0
        for i in range(len(self.observations)):
            fit: float = 0.0
            size: float = abs(self.observations[i])
            for j in range(self.n):
                fit += self.dense[i, j] * x[j]
                size += abs(self.dense[i, j] * x[j])
            misfit = fit - self.observations[i]
            squares += misfit * misfit
            self.add_row(i, misfit, size)
        return squares

    def add_sparse_misfits(self, x: Floats) -> float:
        """The same, by columns."""
        for i in range(len(self.observations)):
            self.misfits[i] = 0.0
            self.misfit_terms[i] = abs(self.observations[i])
        self.sparse.multiply_with_terms(x, self.misfits, self.misfit_terms)
        squares: float = 0.0
        for i in range(len(self.observations)):
            self.misfits[i] -= self.observations[i]
            squares += self.misfits[i] * self.misfits[i]
        for j in range(self.n):
            for e in range(self.sparse.start[j], self.sparse.start[j + 1]):
                self.value[j] += self.sparse.value[e] * self.misfits[self.sparse.index[e]]
                self.terms[j] += abs(self.sparse.value[e]) * self.misfit_terms[self.sparse.index[e]]
        return squares

    def add_row(self, i: cython.int, factor: float, size: float) -> None:
        if size != 0.0:
            for j in range(self.n):
                entry = self.dense[i, j]
                self.value[j] += factor * entry
                self.terms[j] += size * abs(entry)
