"""Single passes over the user's numbers. NumPy's overhead would cost more than a small solve."""

from math import inf

from qpsolve.linalg.arrays import Floats


def first_bad(values: Floats, finite: bool) -> int:
    """The place of the first NaN, or of an infinity if they must be `finite`; or -1."""
    for k in range(len(values)):
        if values[k] != values[k] or (finite and abs(values[k]) == inf):
            return k
    return -1


def is_symmetric(matrix: Floats, tolerance: float) -> bool:
    """To within this share of its largest entry."""
    largest: float = 0.0
    difference: float = 0.0
    for i in range(len(matrix)):
        for j in range(i + 1):
            largest = max(largest, abs(matrix[i, j]), abs(matrix[j, i]))
            difference = max(difference, abs(matrix[i, j] - matrix[j, i]))
    return difference <= tolerance * largest


def is_within(values: Floats, lower: Floats, upper: Floats) -> bool:
    for k in range(len(values)):
        if not lower[k] <= values[k] <= upper[k]:
            return False
    return True


def largest_size(values: Floats) -> float:
    largest: float = 0.0
    for k in range(len(values)):
        largest = max(largest, abs(values[k]))
    return largest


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
