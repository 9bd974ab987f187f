"""Many small arrays out of one allocation. Each NumPy array, with its view, costs a microsecond."""

import cython

from qpsolve.linalg.arrays import Floats, floats


class Arena:
    def __init__(self, capacity: cython.longlong) -> None:
        self.block = floats(capacity)
        self.used = 0

    def floats(self, size: cython.longlong) -> Floats:
        """Zeros. Beyond its capacity they come from a new allocation."""
        if self.used + size > len(self.block):
            return floats(size)
        self.used += size
        return self.block[self.used - size : self.used]
