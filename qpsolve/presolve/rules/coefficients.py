"""Coefficient tightening (Savelsbergh, 1994).

Let aᵀx ≤ b have the maximum activity b + d. An integer with a_j > d makes the row redundant as soon as it
leaves its upper bound u_j, so a_j can become d, and b become b - (a_j - d) u_j. Other signs are symmetric.

Only with integers: the relaxation gets tighter, while the integer points stay the same. There is
nothing to undo in x, and the multipliers of an integer problem come from a later solve.
"""

from math import inf

import cython

from qpsolve.presolve.postsolve import Rule

MIN_REDUCTION = 1e-4  # relative: a coefficient is not changed for less
MIN_OVERSHOOT = 1e-6  # a smaller d would make coefficients that are within the feasibility tolerance


class CoefficientTightening(Rule):
    def sweep(self) -> None:
        for i in range(self.matrix.m):
            k = self.n + i
            if self.matrix.count[k] > 1 and self.matrix.is_due(k) and self.matrix.update_activities(i):
                if self.matrix.min_activity(i) >= self.matrix.lower[k]:
                    self.tighten(i, 1.0, self.excess(self.matrix.max_activity(i), self.matrix.upper[k]))
                elif self.matrix.max_activity(i) <= self.matrix.upper[k]:
                    self.tighten(i, -1.0, self.excess(self.matrix.lower[k], self.matrix.min_activity(i)))

    def excess(self, larger: float, smaller: float) -> float:
        return self.matrix.outward.plus_product(larger, -1.0, smaller, 1.0)

    def tighten(self, i: cython.int, sign: float, overshoot: float) -> None:
        """For sign × row ≤ limit, whose maximum activity exceeds the limit by `overshoot`."""
        k = self.n + i
        if not MIN_OVERSHOOT < overshoot < inf:
            return
        limit = self.matrix.upper[k] if sign > 0.0 else -self.matrix.lower[k]
        applied_before = self.applied
        e = self.matrix.head[k]
        while e >= 0:
            j, a = self.matrix.column[e], sign * self.matrix.value[e]
            if self.matrix.integer[j] and abs(a) > overshoot * (1.0 + MIN_REDUCTION):
                new = overshoot if a > 0.0 else -overshoot
                bound = self.matrix.extreme_bound(e, sign)
                limit = self.matrix.stored.plus_product(limit, -a, bound, 1.0)
                limit = self.matrix.stored.plus_product(limit, new, bound, 1.0)
                self.matrix.add_noise(k, a * bound)
                self.matrix.value[e] = sign * new
                self.matrix.touch(j)
                self.applied += 1
            e = self.matrix.next_in_row[e]
        if self.applied == applied_before:
            return
        if sign > 0.0:
            self.matrix.set_bounds(k, -inf, limit)
        else:
            self.matrix.set_bounds(k, -limit, inf)
