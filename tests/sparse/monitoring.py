"""Solving as E04NKF does, and reading figures from its monitoring file."""

import re

import numpy as np
import pytest

from qpsolve import solve
from tests.support import planted_lp, printed

PROBLEM, OBJECTIVE = planted_lp(0, 120, 80, 0.08, spread=1)


def monitored(*options, problem=PROBLEM, start=None):
    result, _, text = printed(
        problem, ["Nolist", "Print Level 20", "Itns 10000", *options], start, routine="e04nkf"
    )
    if problem is PROBLEM:
        assert result.objective == pytest.approx(OBJECTIVE, rel=1e-5)
    return text


def figures(text, label):
    return [float(value) for value in re.findall(rf"\b{label} +(-?\d[\d.E+-]*)", text)]


def long_lines(text):
    return np.array(
        [words for words in map(str.split, text.splitlines()) if len(words) == 13 and words[0].isdigit()],
        float,
    )


def documented(problem, *options):
    return solve(problem, options, routine="e04nkf")
