"""Kinds of convex problem, as keywords of `planted_qp` and `convex_qp`."""

import pytest

SHAPES = {
    "plain": {},
    "degenerate": {"degenerate": True, "m": 20},
    "semidefinite": {"rank": 4},
    "dependent": {"dependent": True},
    "ill-conditioned": {"condition": 1e10},
    "everything": {"degenerate": True, "dependent": True, "rank": 8, "condition": 1e10},
    "no rows": {"m": 0},
}
each_shape = pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
