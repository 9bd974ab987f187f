"""Park and Miller's generator, which gives the same numbers everywhere and needs no GIL."""

import cython

MULTIPLIER = 48271
MODULUS = 2147483647
WARM_UP = 4  # draws, after which neighbouring seeds have nothing in common


class Chance:
    def __init__(self, seed: int, warm_up: cython.int = WARM_UP) -> None:
        self.state = seed % (MODULUS - 1) + 1
        for _ in range(warm_up):
            self.draw()

    def draw(self) -> int:
        """From 1 to 2³¹ - 2."""
        self.state = self.state * MULTIPLIER % MODULUS
        return self.state

    def uniform(self) -> float:
        """Between 0 and 1, and equal to neither."""
        return self.draw() / float(MODULUS)

    def below(self, count: cython.int) -> int:
        return self.draw() * count // MODULUS
