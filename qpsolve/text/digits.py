"""The decimal digits of a double: rounded to a given count, or the fewest that read back as it.

A value v is scaled by a power of ten, in twice the working precision (Dekker, 1971), until its whole part has
as many digits as are wanted. The fraction that is left says which way to round. Where it is too near a
boundary to be trusted, Python's exact conversion decides, so the digits are always Python's.

A decimal reads back as v if it is nearer to v than to v's neighbours (Steele and White, 1990). With 17 digits
before the point, that interval reaches from 0.55 to 11.2 to each side. So it holds a whole number, and at
most one multiple of 100.
"""

import math

import cython
import numpy as np

EXACT_POWER = 22  # the largest power of ten that is a double
POWERS = np.array([float(10**k) for k in range(EXACT_POWER + 1)])
SPLITTER = 134217729.0  # 2²⁷ + 1 cuts a double into halves whose products are exact
SMALLEST = 1e-280  # from which the low half of a product does not underflow
LARGEST = 1e280  # up to which splitting does not overflow
DOUBT = 1e-9  # of the last digit: far more than the error of scaling
NOISE = 1e-11  # of a value: more than rounding it to 12 digits can move it
ENOUGH_DIGITS = 17  # to tell any two doubles apart


class Digits:
    """Of the last value that it was given, which must be finite and not negative."""

    def __init__(self) -> None:
        self.mantissa = 0  # the digits, as a whole number
        self.count = 1  # of the digits
        self.exponent = 0  # the power of ten of the first
        self.fraction = 0.0  # what follows the last, until it is rounded

    def round_to(self, value: float, count: cython.int, without_noise: bool) -> None:
        """To the nearest, and a tie to even. `without_noise` rounds to 12 digits first."""
        self.count = count
        if value == 0.0:
            self.mantissa = 0
            self.exponent = 0
            return
        if SMALLEST < value < LARGEST:
            self.truncate(value)
            doubt = DOUBT + NOISE * self.mantissa if without_noise else DOUBT
            if abs(self.fraction - 0.5) > doubt:
                if self.fraction > 0.5:
                    self.add(1)
                return
        if without_noise:
            value = float(format(value, ".11e"))
        mantissa, exponent = format(value, f".{count - 1}e").split("e")
        self.mantissa = int(mantissa.replace(".", ""))
        self.exponent = int(exponent)

    def find_shortest(self, value: float) -> bool:
        """Of the shortest decimals that read back as the value, the nearest. False if there is doubt."""
        if value == 0.0:
            self.round_to(value, 1, False)
            return True
        if not SMALLEST < value < LARGEST:
            return False
        self.count = ENOUGH_DIGITS
        self.truncate(value)
        scale = self.mantissa / value
        below = 0.5 * (value - math.nextafter(value, 0.0)) * scale
        above = 0.5 * (math.nextafter(value, LARGEST) - value) * scale
        unit: cython.int = 100
        while unit:
            dropped = self.mantissa % unit
            down = dropped + self.fraction
            up = unit - down
            room = below - down if down < up else above - up
            if abs(room) < DOUBT or (room > 0.0 and abs(down - up) < DOUBT):
                return False
            if room > 0.0:
                self.add(-dropped if down < up else unit - dropped)
                self.drop_zeros()
                return True
            if below != above:  # at a power of two, the farther decimal may be the one that reads back
                return False
            unit //= 10
        return False

    def add(self, amount: cython.longlong) -> None:
        self.mantissa += amount
        if self.mantissa == self.power(self.count):
            self.mantissa //= 10
            self.exponent += 1

    def drop_zeros(self) -> None:
        while self.mantissa % 10 == 0:
            self.mantissa //= 10
            self.count -= 1

    def power(self, exponent: cython.int) -> int:
        return int(POWERS[exponent])

    def truncate(self, value: float) -> None:
        """To `count` digits. Beside a power of ten, the logarithm may be on its wrong side."""
        self.exponent = int(math.floor(math.log10(value)))  # noqa: RUF046, since C's floor is a double
        self.scale(value)
        if not self.power(self.count - 1) <= self.mantissa < self.power(self.count):
            self.exponent += 1 if self.mantissa >= self.power(self.count) else -1
            self.scale(value)

    def scale(self, value: float) -> None:
        """mantissa + fraction = value × 10^(count - 1 - exponent)"""
        high = value
        low = 0.0
        shift = self.count - 1 - self.exponent
        while shift > 0:
            factor = POWERS[min(shift, EXACT_POWER)]
            low = low * factor + self.product_error(high, factor)
            high *= factor
            shift -= min(shift, EXACT_POWER)
        while shift < 0:
            factor = POWERS[min(-shift, EXACT_POWER)]
            quotient = high / factor
            low = ((high - quotient * factor) - self.product_error(quotient, factor) + low) / factor
            high = quotient
            shift += min(-shift, EXACT_POWER)
        whole: cython.longlong = int(high)
        rest = (high - whole) + low
        carry: cython.longlong = int(rest)
        if carry > rest:
            carry -= 1
        self.mantissa = whole + carry
        self.fraction = rest - carry

    def product_error(self, a: float, b: float) -> float:
        """What rounding takes from a × b."""
        a_upper = SPLITTER * a - (SPLITTER * a - a)
        b_upper = SPLITTER * b - (SPLITTER * b - b)
        a_lower = a - a_upper
        b_lower = b - b_upper
        return ((a_upper * b_upper - a * b) + a_upper * b_lower + a_lower * b_upper) + a_lower * b_lower
