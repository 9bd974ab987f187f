"""The two array types that compiled code works on: contiguous doubles and 32-bit integers."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

Floats: TypeAlias = np.ndarray[Any, np.dtype[np.floating[Any]]]
Ints: TypeAlias = np.ndarray[Any, np.dtype[np.integer[Any]]]
Mask: TypeAlias = np.ndarray[Any, np.dtype[np.bool_]]

DOUBLE = np.dtype(np.float64)
INTEGER = np.dtype(np.int32)

floats: Callable[[int], Floats] = np.zeros  # itself, since a solve makes hundreds of arrays


def ints(size: int) -> Ints:
    return np.zeros(size, INTEGER)


def as_floats(values: Any) -> Floats:
    return np.ascontiguousarray(values, DOUBLE)


def as_ints(values: Any) -> Ints:
    return np.ascontiguousarray(values, INTEGER)


def nearest_power_of_two(sizes: Floats) -> Floats:
    """Scaling by these is exact, so bounds come back unchanged."""
    return np.exp2(np.rint(np.log2(sizes)))


def enlarged(values: Any, size: int) -> Any:
    """A copy of `values`, padded with zeros to `size`."""
    old = np.asarray(values)
    new = np.zeros(size, old.dtype)
    new[: len(old)] = old
    return new
