"""The basis that the barrier's optimum is given."""

import numpy as np
import scipy.sparse
import scipy.sparse.csgraph

from benchmarks.generate import heating
from qpsolve import solve
from qpsolve.model.matrices import dense
from qpsolve.sparse.crossover import driver as crossover


def test_a_basis_that_is_too_dear_to_factorize_is_found_by_matching(monkeypatch):
    monkeypatch.setattr(crossover, "CHEAP", -1e6)
    problem = heating(900)
    result = solve(problem)
    B = np.hstack((dense(problem.A), -np.eye(problem.m)))[:, np.array(result.states) == "BS"]
    assert scipy.sparse.csgraph.structural_rank(scipy.sparse.csr_matrix(B)) == B.shape[1] == problem.m
