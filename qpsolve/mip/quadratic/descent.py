"""One-opt and two-opt for a quadratic objective.

A unit step s of variable j changes the objective by s g_j + ½ H_jj. A step that breaks rows is kept if a step
of another integer mends them all and the two gain together, as an exchange within an assignment does.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints
from qpsolve.mip.domain.implications import integer_mask
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

TOLERANCE = 1e-9  # on rows; the point is checked in any case
LEAST_GAIN = 1e-9  # of the terms of a step; less may be rounding


class Descent:
    def __init__(self, problem: Problem, x: Floats) -> None:
        """It changes x, which is feasible, in place."""
        assert problem.hessian is not None
        self.A = sparse(problem.A)
        self.transposed = self.A.T
        self.H = sparse(problem.hessian)
        self.row_lower, self.row_upper = problem.row_lower, problem.row_upper
        self.lower, self.upper = problem.lower, problem.upper
        self.diagonal = self.H.diagonal()
        self.is_integer = as_ints(integer_mask(problem))
        self.x = x
        self.gradient = np.array(problem.gradient(x))
        self.activity = np.clip(self.A @ x, problem.row_lower, problem.row_upper)
        self.work = 4 * (self.A.nnz + self.H.nnz)

    def run(self, budget: cython.longlong) -> int:
        """Round and round, until no step helps. Return how many did."""
        n: cython.int = len(self.x)
        steps: cython.int = 0
        idle: cython.int = 0
        j: cython.int = 0
        with cython.nogil:
            while idle < n and self.work < budget:
                idle += 1
                if self.try_step(j, 1.0) or self.try_step(j, -1.0):
                    steps += 1
                    idle = 0
                j = j + 1 if j + 1 < n else 0
        return steps

    def try_step(self, j: cython.int, step: float) -> bool:
        if not self.may_move(j, step):
            return False
        loss = self.loss_of(j, step)
        least: float = LEAST_GAIN * (abs(self.gradient[j]) + self.diagonal[j])
        broken = self.newly_broken(j, step)
        if broken <= 0 and loss >= -least:
            return False
        self.move(j, step)
        if broken <= 0:
            return True
        for e in range(self.A.start[j], self.A.start[j + 1]):
            i = self.A.index[e]
            if self.is_broken(i, self.activity[i]):
                if self.try_repair(j, i, broken, loss, least):
                    return True
                break
        self.move(j, -step)
        return False

    def try_repair(self, j: cython.int, i: cython.int, broken: cython.int, loss: float, least: float) -> bool:
        """Variable j has moved, and row i is one of those that it broke."""
        is_over: bool = self.activity[i] > self.row_upper[i]
        for e in range(self.transposed.start[i], self.transposed.start[i + 1]):
            k = self.transposed.index[e]
            step: float = -1.0 if (self.transposed.value[e] > 0.0) == is_over else 1.0
            if k == j or not self.may_move(k, step) or loss + self.loss_of(k, step) >= -least:
                continue
            if self.newly_broken(k, step) == -broken:
                self.move(k, step)
                return True
        return False

    def may_move(self, j: cython.int, step: float) -> bool:
        self.work += 3
        return self.is_integer[j] != 0 and self.lower[j] <= self.x[j] + step <= self.upper[j]

    def loss_of(self, j: cython.int, step: float) -> float:
        return step * self.gradient[j] + 0.5 * self.diagonal[j]

    def newly_broken(self, j: cython.int, step: float) -> int:
        """The rows that the step would break, less those that it would mend."""
        count = 0
        for e in range(self.A.start[j], self.A.start[j + 1]):
            i = self.A.index[e]
            count += self.is_broken(i, self.activity[i] + step * self.A.value[e])
            count -= self.is_broken(i, self.activity[i])
        self.work += 3 * (self.A.start[j + 1] - self.A.start[j])
        return count

    def is_broken(self, i: cython.int, activity: float) -> int:
        return 0 if self.row_lower[i] - TOLERANCE <= activity <= self.row_upper[i] + TOLERANCE else 1

    def move(self, j: cython.int, step: float) -> None:
        self.x[j] += step
        for e in range(self.A.start[j], self.A.start[j + 1]):
            self.activity[self.A.index[e]] += step * self.A.value[e]
        for e in range(self.H.start[j], self.H.start[j + 1]):
            self.gradient[self.H.index[e]] += step * self.H.value[e]
        self.work += self.A.start[j + 1] - self.A.start[j] + self.H.start[j + 1] - self.H.start[j]
