"""Ordered sets as switches on the bits of a code, so that k members take about log₂ k binaries.

Each member of an SOS1 has its number as its code. In an SOS2 the pairs of neighbours have the words of a Gray
code, so the two pairs of a member agree in all bits but one. A member is held at zero wherever a bit differs
from its own. Two members that may not both be nonzero then disagree in some bit, and branching on the highest
such bit splits the set in two, as Beale and Tomlin do. A word that is not in use holds every member.

Vielma and Nemhauser (2011), Modeling disjunctive constraints with a logarithmic number of binary variables
and constraints.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Ints


class Encoding(NamedTuple):
    """Literal 2b says that bit b is 1, and 2b + 1 that it is 0."""

    bits: int
    literal: Ints
    place: Ints  # of the member that it holds at zero


@lru_cache(maxsize=64)
def encoding_of(kind: int, size: int) -> Encoding:
    """Of a set with more than `kind` members."""
    places: Ints = np.arange(size)
    if kind == 1:
        before = after = places
    else:
        before, after = gray(np.maximum(places - 1, 0)), gray(np.minimum(places, size - 2))
    bits = (size - kind).bit_length()
    shifts = np.arange(bits)[::-1, None]
    own = before >> shifts & 1
    bit, place = np.nonzero(own == (after >> shifts & 1))
    return Encoding(bits, 2 * bit + own[bit, place], place)


def gray(numbers: Ints) -> Ints:
    return numbers ^ (numbers >> 1)
