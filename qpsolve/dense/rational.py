"""The primal simplex method in exact arithmetic, on a full tableau: the last resort for a very small LP.

Phase 1 minimizes the sum of infeasibilities. The entering and the leaving item are the candidates with the
lowest numbers, which rules out cycling: Bland (1977), "New finite pivoting rules for the simplex method".
"""

import math
from fractions import Fraction

import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.model.matrices import dense
from qpsolve.model.problem import Problem
from qpsolve.model.proofs import farkas_proof, ray_proof
from qpsolve.model.solution import Solution
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, HELD

ZERO = Fraction(0)
LARGEST_FLOAT = Fraction(1e300)  # results are clipped to it, so that they can be converted


class RationalSimplex:
    """Items are the variables and then the rows. Item basic[i] is Σ tableau[i][j] × item nonbasic[j]."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.lower, self.upper = problem.all_lower.tolist(), problem.all_upper.tolist()
        self.costs = [*map(Fraction, problem.c.tolist()), *[ZERO] * problem.m]
        self.tableau = [[*map(Fraction, row)] for row in dense(problem.A).tolist()]
        self.nonbasic = list(range(problem.n))
        self.basic = list(range(problem.n, problem.n + problem.m))
        x = [*map(Fraction, np.clip(0.0, problem.lower, problem.upper).tolist())]
        self.values = x + [sum((a * v for a, v in zip(row, x, strict=True)), ZERO) for row in self.tableau]
        self.iterations = 0

    def solve(self) -> Solution:
        n = self.problem.n
        while True:
            sides = {k: side for k in self.basic if (side := self.violated_side(k))}
            prices = self.reduced_costs(sides)
            candidates = [k for k, price in prices.items() if self.can_move(k, -price)]
            if not candidates:
                return self.infeasible_solution(sides, prices) if sides else self.solution("optimal", prices)
            entering = min(candidates)
            j = self.nonbasic.index(entering)
            sign = 1 if prices[entering] < 0 else -1
            direction = {item: sign * row[j] for item, row in zip(self.basic, self.tableau, strict=True)}
            direction[entering] = Fraction(sign)
            if not self.move(j, direction):
                found = self.solution("unbounded", prices)
                found.ray = ray_proof(self.problem, self.rounded(direction)[:n], found.values[:n])
                return found

    def violated_side(self, k: int) -> int:
        """+1 above the bounds, -1 below them, and otherwise 0."""
        return int(self.values[k] > self.upper[k]) - int(self.values[k] < self.lower[k])

    def can_move(self, k: int, rate: Fraction) -> bool:
        return rate != 0 and self.values[k] != (self.upper[k] if rate > 0 else self.lower[k])

    def reduced_costs(self, sides: dict[int, int]) -> dict[int, Fraction]:
        """Of the sum of infeasibilities, while there are any."""
        prices = {k: ZERO if sides else self.costs[k] for k in self.nonbasic}
        for item, row in zip(self.basic, self.tableau, strict=True):
            cost = sides.get(item, 0) if sides else self.costs[item]
            if cost:
                checkpoint()
                for k, entry in zip(self.nonbasic, row, strict=True):
                    prices[k] += cost * entry
        return prices

    def move(self, j: int, direction: dict[int, Fraction]) -> bool:
        """To the first bound on the way. Return whether there is one."""
        ratios = []
        for k, rate in direction.items():
            side = self.violated_side(k)
            meets_upper = side > 0 if side else rate > 0  # a violated bound is met from outside
            bound = self.upper[k] if meets_upper else self.lower[k]
            if rate and side * rate <= 0 and math.isfinite(bound):
                ratios.append(((Fraction(bound) - self.values[k]) / rate, k))
        if not ratios:
            return False
        step, leaving = min(ratios)
        for k, rate in direction.items():
            self.values[k] += step * rate
        if leaving != self.nonbasic[j]:
            self.pivot(self.basic.index(leaving), j)
        self.iterations += 1
        return True

    def pivot(self, i: int, j: int) -> None:
        pivot = self.tableau[i][j]
        solved = [-entry / pivot for entry in self.tableau[i]]
        solved[j] = 1 / pivot
        for row in self.tableau:
            checkpoint()
            if factor := row[j]:
                row[j] = ZERO
                row[:] = [entry + factor * other for entry, other in zip(row, solved, strict=True)]
        self.tableau[i] = solved
        self.basic[i], self.nonbasic[j] = self.nonbasic[j], self.basic[i]

    def rounded(self, entries: dict[int, Fraction]) -> Floats:
        result = np.zeros(len(self.values))
        result[list(entries)] = [float(min(max(v, -LARGEST_FLOAT), LARGEST_FLOAT)) for v in entries.values()]
        return result

    def solution(self, status: str, prices: dict[int, Fraction]) -> Solution:
        values = self.rounded(dict(enumerate(self.values)))
        at_lower, at_upper = values == self.problem.all_lower, values == self.problem.all_upper
        states = as_ints(
            np.select([at_lower & at_upper, at_lower, at_upper], [FIXED, AT_LOWER, AT_UPPER], HELD)
        )
        states[self.basic] = BASIC
        return Solution(status, values, self.rounded(prices), states, self.iterations, method="exact simplex")

    def infeasible_solution(self, sides: dict[int, int], prices: dict[int, Fraction]) -> Solution:
        """Phase 1's multipliers, with ±1 for each violated bound, prove infeasibility."""
        found = self.solution("infeasible", prices)
        found.multipliers[list(sides)] = [-side for side in sides.values()]
        found.farkas = farkas_proof(self.problem, found.multipliers[self.problem.n :])
        found.in_phase_one = True
        return found
