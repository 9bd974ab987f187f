"""E04NCF's factor R and column order KX, which are worked out only if somebody asks for them."""

from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.model.matrices import dense
from qpsolve.model.problem import Problem
from qpsolve.model.states import BASIC


class Factor(NamedTuple):
    """RᵀR = Qᵀ H[kx][:, kx] Q, with R square and upper triangular, and kx counted from 0.

    With Hessian = Yes, Q is the identity. Otherwise kx lists the free variables first, and Q's leading
    columns span the null space of the final working set, so R's leading block factors the reduced Hessian.
    """

    R: Floats
    kx: Ints
    Q: Floats


class FactorRecipe(NamedTuple):
    R: Floats
    order: Ints
    rank: int
    whole: bool  # the factor of the Hessian itself, as Hessian = Yes asks
    asked: bool  # whether the option Hessian was given, which puts the factor in the JSON result

    def build(self, problem: Problem, states: Ints) -> Factor:
        n = problem.n
        Q = np.eye(n)
        R = np.zeros((n, n))
        R[: len(self.R)] = self.R
        if self.whole:
            return Factor(R, self.order, Q)
        kx = as_ints(np.argsort(states[:n] != BASIC, kind="stable"))
        free = kx[states[kx] == BASIC]
        normals = dense(problem.A)[states[n:] != BASIC][:, free]
        if normals.size:
            Q[: len(free), : len(free)] = np.linalg.qr(normals.T, mode="complete")[0][:, ::-1]
        return Factor(np.asarray(np.linalg.qr(R[:, np.argsort(self.order)[kx]] @ Q, mode="r")), kx, Q)
