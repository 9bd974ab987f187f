"""Equations in integers, against the divisors of their minors."""

import itertools
import math

import numpy as np

import qpsolve
from qpsolve.mip.diophantine import DiophantineSystem


def equations(A, b, **fields):
    n = len(A[0])
    fields = {"integers": range(n)} | fields
    return qpsolve.Problem(np.eye(n)[0], A, lower=0, row_lower=b, row_upper=b, **fields)


def divisor_of_minors(A):
    subsets = itertools.combinations(range(A.shape[1]), len(A))
    return math.gcd(*(round(np.linalg.det(A[:, subset])) for subset in subsets))


def test_a_system_is_soluble_just_if_its_right_side_keeps_the_divisor_of_its_minors():
    random, verdicts = np.random.default_rng(0), []
    for _ in range(150):
        A, b = random.integers(-6, 7, (3, 4)), random.integers(-20, 20, 3)
        if divisor := divisor_of_minors(A):
            verdicts.append(DiophantineSystem(equations(A, b)).is_insoluble())
            assert verdicts[-1] == (divisor != divisor_of_minors(np.column_stack((A, b))))
    assert 20 < sum(verdicts) < len(verdicts) - 20


def test_a_planted_solution_survives_huge_entries_and_dependent_rows():
    random = np.random.default_rng(1)
    for _ in range(30):
        A = random.integers(-(10**11), 10**11, (3, 4))
        A = np.vstack((A, A[0] - A[1]))
        system = DiophantineSystem(equations(A, A @ random.integers(0, 100, 4)))
        assert system.work and not system.is_insoluble()


def test_remainders_that_disagree_end_the_search_unless_a_variable_is_continuous():
    A, b = [[1, -9, 0, 6], [1, 0, -12, 3]], [1, 2]
    assert qpsolve.solve(equations(A, b), ["Node Limit 50"]).status == "infeasible"
    assert not DiophantineSystem(equations(A, b, integers=[0, 1, 2])).is_insoluble()
