"""The two array types that compiled code works on: contiguous doubles and 32-bit integers."""

from typing import Any, TypeAlias

import numpy as np

Floats: TypeAlias = np.ndarray[Any, np.dtype[np.floating[Any]]]
Ints: TypeAlias = np.ndarray[Any, np.dtype[np.integer[Any]]]
Mask: TypeAlias = np.ndarray[Any, np.dtype[np.bool_]]


def floats(size: int) -> Floats:
    return np.zeros(size)


def ints(size: int) -> Ints:
    return np.zeros(size, np.int32)


def as_floats(values: Any) -> Floats:
    return np.ascontiguousarray(values, np.float64)


def as_ints(values: Any) -> Ints:
    return np.ascontiguousarray(values, np.int32)


def enlarged(values: Any, size: int) -> Any:
    """A copy of `values`, padded with zeros to `size`."""
    old = np.asarray(values)
    new = np.zeros(size, old.dtype)
    new[: len(old)] = old
    return new
