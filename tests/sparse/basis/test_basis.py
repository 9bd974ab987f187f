"""The options that govern the basis's factors."""

import numpy as np

from qpsolve import Problem, Start, solve
from tests.sparse.monitoring import figures, monitored


def test_factorization_frequency():
    assert np.diff(figures(monitored("Factorization Frequency 3"), "Iteration")).mean() < 4
    assert np.diff(figures(monitored(), "Iteration")).mean() > 8


def test_lu_factor_tolerance():
    assert (
        max(figures(monitored("LU Factor Tolerance 1.5"), "Lmax")) <= 1.5 < max(figures(monitored(), "Lmax"))
    )


def test_lu_update_tolerance():
    # Taking x1 out of the basis eliminates a row of U with a multiplier of 500,000.
    rows = {"row_lower": [1e6, 1], "row_upper": [1e6, 1]}
    problem = Problem([1, 0, -1], [[1, 5e5, 1], [0, 1, 0]], lower=0, **rows)
    start = Start([5e5, 1, 0], [3, 3, 0, 4, 4])
    demands = [
        figures(
            monitored("Scale Option 0", f"LU Update Tolerance {r}", problem=problem, start=start), "Demand"
        )
        for r in (1, 10)
    ]
    assert 11 in demands[0] and 11 not in demands[1]


def test_lu_singularity_tolerance():
    problem = Problem([1, 1], [[1, 1], [1, 1.0001]], lower=-9, row_lower=[2, 2.0001], row_upper=[2, 2.0001])
    start = Start([1, 1], [3, 3, 4, 4])
    for tolerance, basic in (1e-6, 2), (1e-3, 1):
        result = solve(problem, [f"LU Singularity Tolerance {tolerance}", "Itns 0"], start, routine="e04nkf")
        assert result.states[:2].count("BS") == basic
