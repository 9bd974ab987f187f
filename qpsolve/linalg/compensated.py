"""Sums and products in twice the working precision (Dekker, 1971; Ogita, Rump and Oishi, 2005)."""

import cython

from qpsolve.linalg.arrays import Floats, as_floats, floats
from qpsolve.linalg.csc import SparseMatrix

SPLITTER = 134217729.0  # 2²⁷ + 1 cuts a double into halves whose products are exact


class CompensatedSum:
    """The total is high + low, where `low` collects what rounding took from `high`. Terms must be finite."""

    def __init__(self) -> None:
        self.start(0.0)

    def start(self, value: float) -> None:
        self.high = value
        self.low = 0.0

    def add(self, term: float) -> None:
        total = self.high + term
        taken = total - self.high
        self.low += (self.high - (total - taken)) + (term - taken)
        self.high = total

    def add_product(self, a: float, b: float) -> None:
        a_high, b_high = self.leading_half(a), self.leading_half(b)
        a_low, b_low = a - a_high, b - b_high
        product = a * b
        self.low += ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low
        self.add(product)

    def leading_half(self, value: float) -> float:
        spread = SPLITTER * value
        return spread - (spread - value)

    def value(self) -> float:
        return self.high + self.low

    def add_product_of(self, A: SparseMatrix, x: Floats, high: Floats, low: Floats) -> None:
        """high + low += Ax, with this sum as the workspace."""
        for j in range(A.columns):
            if x[j] != 0.0:
                for e in range(A.start[j], A.start[j + 1]):
                    i = A.index[e]
                    self.high, self.low = high[i], low[i]
                    self.add_product(A.value[e], x[j])
                    high[i], low[i] = self.high, self.low


def compensated_dot(constant: float, a: Floats, b: Floats) -> float:
    """constant + aᵀb"""
    left: cython.double[::1] = as_floats(a)
    right: cython.double[::1] = as_floats(b)
    total: CompensatedSum = CompensatedSum()
    total.start(constant)
    for k in range(len(left)):
        total.add_product(left[k], right[k])
    return total.value()


def compensated_product(A: SparseMatrix, x: Floats) -> tuple[Floats, Floats]:
    """Ax as high + low."""
    high, low = floats(A.rows), floats(A.rows)
    total: CompensatedSum = CompensatedSum()
    total.add_product_of(A, as_floats(x), high, low)
    return high, low
