"""Single passes over the user's numbers. On a small problem, NumPy's overhead would cost more than the solve."""

from math import inf

from qpsolve.linalg.arrays import Floats


def first_bad(values: Floats, finite: bool) -> int:
    """The place of the first NaN, or of an infinity if they must be `finite`; or -1."""
    for k in range(len(values)):
        if values[k] != values[k] or (finite and abs(values[k]) == inf):
            return k
    return -1


def is_symmetric(matrix: Floats) -> bool:
    for i in range(len(matrix)):
        for j in range(i):
            if matrix[i, j] != matrix[j, i]:
                return False
    return True


def settle_bounds(lower: Floats, upper: Floats, size: float) -> int:
    """Make bounds from `size` up infinite. Return the first item that is left no finite value, or -1."""
    for k in range(len(lower)):
        if lower[k] >= size or upper[k] <= -size:
            return k
        if lower[k] <= -size:
            lower[k] = -inf
        if upper[k] >= size:
            upper[k] = inf
    return -1


def first_crossed(lower: Floats, upper: Floats) -> int:
    for k in range(len(lower)):
        if lower[k] > upper[k]:
            return k
    return -1
