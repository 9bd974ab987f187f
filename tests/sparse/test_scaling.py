"""The scaling options, with the effect that E04NKF's manual gives them."""

import re

import numpy as np

from qpsolve import Problem
from tests.sparse.monitoring import figures, monitored


def test_scale_option():
    problem = Problem([1], [[64]], lower=0, row_lower=64 * 2**14)
    texts = [monitored(f"Scale Option {k}", problem=problem) for k in range(3)]
    assert [figures(text, "Row scales, from") for text in texts] == [[], [64], [256]]


def test_scale_tolerance():
    rng = np.random.default_rng(0)
    band = (
        sum(np.eye(30, k=k) for k in range(3))
        * 10 ** rng.uniform(-1, 1, (30, 1))
        * 10 ** rng.uniform(-1, 1, 30)
    )
    problem = Problem(np.ones(30), band, lower=0)
    texts = [monitored(f"Scale Tolerance {r}", problem=problem) for r in (0.1, 0.9999)]
    assert [len(re.findall(r"(?m)^ +\d+( +\d\.\d\dE.\d\d){3}$", text)) for text in texts] == [3, 10]
