"""Random changes to a problem, made both to a `Solver` and to plain arrays that give it afresh."""

import numpy as np
import scipy.sparse

import qpsolve


class Model:
    """Small whole numbers, so that degenerate, infeasible and unbounded steps are common."""

    def __init__(self, seed, kind, n=6, m=4, is_sparse=False, maximize=False):
        self.rng = rng = np.random.default_rng(seed)
        self.kind, self.is_sparse, self.maximize, self.usual = kind, is_sparse, maximize, (m, n)
        self.A = self.entries(m, n)
        self.c = self.costs(n)
        self.lower, self.upper = self.bounds(n)
        self.row_lower, self.row_upper = self.bounds(m, 6)
        self.F = self.factor(n)
        self.b = rng.integers(-5, 6, len(self.F)).astype(float)
        self.integers = np.arange(n) < (3 if kind == "integer" else 0)

    def entries(self, m, n):
        return self.rng.integers(-3, 4, (m, n)) * (self.rng.random((m, n)) < min(0.7, 5 / max(m, n))) * 1.0

    def costs(self, n):
        return self.rng.integers(-6, 7, n).astype(float)

    def bounds(self, size, width=3):
        lower = self.rng.integers(-width, 2, size).astype(float)
        upper = np.maximum(self.rng.integers(0, width + 1, size), lower)
        if self.kind != "integer":
            share = min(0.2, 2 / self.usual[1])
            lower[self.rng.random(size) < share] = -1e20
            upper[self.rng.random(size) < share] = np.inf
        if self.usual[1] > 10:  # or nearly every step would be infeasible
            lower = np.where(self.rng.random(size) < 0.9, np.minimum(lower, -1), np.minimum(lower, 0))
        return lower, upper

    def factor(self, n):
        if self.kind in ("definite", "least squares"):
            return np.vstack((self.entries(n, n), np.eye(n)))
        return self.entries(n // 2 + 1, n)

    def given(self, matrix):
        return scipy.sparse.csr_array(matrix) if self.is_sparse else matrix

    def quadratic_term(self):
        if self.kind == "least squares":
            return {"data": self.F, "observations": self.b}
        if self.kind in ("definite", "semidefinite"):
            return {"hessian": self.given(self.F.T @ self.F * (-1 if self.maximize else 1))}
        return {}

    def problem(self):
        return qpsolve.Problem(
            self.c,
            self.given(self.A),
            lower=self.lower,
            upper=self.upper,
            row_lower=self.row_lower,
            row_upper=self.row_upper,
            integers=self.integers,
            maximize=self.maximize,
            **self.quadratic_term(),
        )

    def change(self, solver):
        m, n = self.A.shape
        changes = 3 * [self.change_costs, self.change_bounds, self.change_row_bounds]
        changes += [self.change_matrices, self.add_rows, self.add_columns]
        changes += [self.delete_rows] * (min(m, 1) + 2 * (m > self.usual[0]))
        changes += [self.delete_columns] * ((n > 3) + 2 * (n > self.usual[1]))
        changes[self.rng.integers(len(changes))](solver)

    def some(self, size):
        return self.rng.choice(size, min(size, self.rng.integers(1, 3)), replace=False)

    def change_costs(self, solver):
        some = self.some(len(self.c))
        self.c[some] = self.costs(len(some))
        solver.update(c=self.c)

    def change_bounds(self, solver):
        some = self.some(len(self.c))
        self.lower[some], self.upper[some] = self.bounds(len(some))
        solver.update(lower=self.lower, upper=self.upper)

    def change_row_bounds(self, solver):
        some = self.some(len(self.A))
        self.row_lower[some], self.row_upper[some] = self.bounds(len(some), 6)
        solver.update(row_lower=self.row_lower, row_upper=self.row_upper)

    def change_matrices(self, solver):
        if self.rng.random() < 0.3:
            some = self.some(len(self.A))
            self.A[some] = self.entries(*self.A.shape)[some]
            solver.update(A=self.given(self.A))
        else:
            self.F = self.factor(len(self.c))
            self.b = self.costs(len(self.F))
            solver.update(**self.quadratic_term())

    def add_rows(self, solver):
        count = self.rng.integers(1, 3)
        rows, (lower, upper) = self.entries(count, len(self.c)), self.bounds(count, 6)
        solver.add_rows(self.given(rows), lower=lower, upper=upper)
        self.A = np.vstack((self.A, rows))
        self.row_lower, self.row_upper = np.r_[self.row_lower, lower], np.r_[self.row_upper, upper]

    def add_columns(self, solver):
        count = self.rng.integers(1, 3)
        c, columns, (lower, upper) = self.costs(count), self.entries(len(self.A), count), self.bounds(count)
        integers = self.rng.random(count) < (0.5 if self.kind == "integer" else 0)
        solver.add_columns(c, self.given(columns), lower=lower, upper=upper, integers=integers)
        self.A, self.F = np.hstack((self.A, columns)), np.pad(self.F, ((0, 0), (0, count)))
        self.c, self.integers = np.r_[self.c, c], np.r_[self.integers, integers]
        self.lower, self.upper = np.r_[self.lower, lower], np.r_[self.upper, upper]

    def delete_rows(self, solver):
        some = self.some(len(self.A))
        solver.delete_rows(some)
        for name in "A", "row_lower", "row_upper":
            setattr(self, name, np.delete(getattr(self, name), some, 0))

    def delete_columns(self, solver):
        some = self.some(len(self.c))
        solver.delete_columns(some)
        for name in "A", "F", "c", "lower", "upper", "integers":
            setattr(self, name, np.delete(getattr(self, name), some, -1))
