"""A point of the barrier method, and how far it is from optimal.

v = (x, Ax). Each finite bound b of an inequality has a slack t ≈ sign × (v - b) and a multiplier z, both
positive; an equality has a free multiplier y. λ gathers z and y by variable and row.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Ints, as_floats, as_ints, floats
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED

TINY = 1e-300  # keeps a ratio of vanishing terms finite


class Point:
    def __init__(self, problem: Problem) -> None:
        """The problem is scaled, and its matrices are sparse."""
        lower, upper = problem.all_lower, problem.all_upper
        self.n = problem.n
        self.size = problem.n + problem.m
        assert problem.hessian is not None
        self.A = sparse(problem.A)
        self.H = sparse(problem.hessian)
        self.c = as_floats(problem.c)

        # By equality
        equal = np.flatnonzero(lower == upper)
        self.equalities = len(equal)
        self.equal = as_ints(equal)  # its index in v
        self.target = lower[equal]
        self.y = floats(self.equalities)
        self.equality_residual = floats(self.equalities)

        # By finite bound of an inequality
        both = np.stack((lower, upper), axis=1).ravel()
        sides = np.flatnonzero(np.isfinite(both) & np.repeat(lower < upper, 2))
        self.bounds = len(sides)
        self.item = as_ints(sides >> 1)  # its index in v
        self.sign = 1.0 - 2.0 * (sides & 1)
        self.bound = both[sides]
        self.t = np.ones(self.bounds)
        self.z = np.ones(self.bounds)
        self.bound_residual = floats(self.bounds)
        self.trend = np.ones(self.bounds)  # the factor by which the last step changed z / t

        self.largest_bound = np.abs(both[np.isfinite(both)]).max(initial=0.0)
        self.values = floats(self.size)  # v
        np.asarray(self.values)[: self.n] = np.clip(0.0, problem.lower, problem.upper)
        self.multipliers = floats(self.size)  # λ
        self.dual_residual = floats(self.n)
        self.measure()

    def measure(self) -> None:
        """Set the rows' values, λ, the residuals and the figures that sum them up."""
        for k in range(self.n, self.size):
            self.values[k] = 0.0
        self.A.multiply(self.values, self.values[self.n :])
        self.measure_constraints()
        self.measure_gradient()
        value_sum: float = 0.0
        multiplier_sum: float = 0.0
        largest_value: float = 0.0
        largest_multiplier: float = 0.0
        for k in range(self.size):
            value_sum += abs(self.values[k])
            multiplier_sum += abs(self.multipliers[k])
            largest_value = max(largest_value, abs(self.values[k]))
            largest_multiplier = max(largest_multiplier, abs(self.multipliers[k]))
        self.value_sum, self.multiplier_sum = value_sum, multiplier_sum
        self.largest_value, self.largest_multiplier = largest_value, largest_multiplier
        self.primal_error = self.infeasibility / (1.0 + largest_value)
        self.dual_error = self.dual_norm / (1.0 + self.largest_gradient)
        self.error = self.gap / (1.0 + abs(self.objective))  # a NaN anywhere reaches this one, and stays
        if self.primal_error > self.error:
            self.error = self.primal_error
        if self.dual_error > self.error:
            self.error = self.dual_error

    def measure_constraints(self) -> None:
        self.multipliers[:] = 0.0
        infeasibility: float = 0.0
        products: float = 0.0
        weighted: float = 0.0  # the residuals times their multipliers
        margin: float = 0.0
        for b in range(self.bounds):
            k = self.item[b]
            residual = self.sign[b] * (self.values[k] - self.bound[b]) - self.t[b]
            self.bound_residual[b] = residual
            self.multipliers[k] += self.sign[b] * self.z[b]
            products += self.t[b] * self.z[b]
            weighted += self.z[b] * residual
            margin += self.sign[b] * self.z[b] * self.bound[b]
            if abs(residual) > infeasibility * (1.0 + self.t[b]):
                infeasibility = abs(residual) / (1.0 + self.t[b])
        self.mu = products / max(self.bounds, 1)
        for e in range(self.equalities):
            residual = self.target[e] - self.values[self.equal[e]]
            self.equality_residual[e] = residual
            self.multipliers[self.equal[e]] = self.y[e]
            weighted -= self.y[e] * residual
            margin += self.y[e] * self.target[e]
            infeasibility = max(infeasibility, abs(residual))
        self.gap = products + abs(weighted)
        self.infeasibility = infeasibility
        self.margin = margin

    def measure_gradient(self) -> None:
        linear: float = 0.0
        quadratic: float = 0.0
        dual_norm: float = 0.0
        largest: float = 0.0
        combination: float = 0.0
        for j in range(self.n):
            Hx: float = 0.0
            for e in range(self.H.start[j], self.H.start[j + 1]):
                Hx += self.H.value[e] * self.values[self.H.index[e]]
            rows: float = 0.0
            for e in range(self.A.start[j], self.A.start[j + 1]):
                rows += self.A.value[e] * self.multipliers[self.n + self.A.index[e]]
            residual = self.c[j] + Hx - self.multipliers[j] - rows
            self.dual_residual[j] = residual
            linear += self.c[j] * self.values[j]
            quadratic += Hx * self.values[j]
            dual_norm = max(dual_norm, abs(residual))
            largest = max(largest, abs(self.c[j] + Hx), abs(rows))
            combination = max(combination, abs(self.multipliers[j] + rows))
        self.objective = linear + quadratic / 2.0
        self.slope = linear + 2.0 * quadratic
        self.dual_norm = dual_norm
        self.largest_gradient = largest
        self.combination = combination

    def infeasibility_evidence(self) -> float:
        """Every feasible x has λᵀv ≥ margin, and so is at least this many times as large as this x."""
        return self.margin / (self.combination * (1.0 + self.value_sum) + TINY)

    def unboundedness_evidence(self) -> float:
        """The same for the multipliers, from a fall that neither bounds nor curvature explain.

        Far enough out, rounding in Hx hides that fall, and the distance itself is the evidence.
        """
        reach = 1.0 + self.largest_bound
        fall = -self.slope / ((reach + self.infeasibility) * (1.0 + self.multiplier_sum))
        return max(fall, self.largest_value / reach)

    def balance(self) -> float:
        """The geometric mean of 1 and the typical size of a multiplier over that of a value."""
        return ((self.size + self.multiplier_sum) / (self.size + self.value_sum)) ** 0.5

    def states(self) -> Ints:
        """Tapia's test: a bound is active if its slack is below its multiplier, and falling faster.

        El-Bakry, Tapia and Zhang (1994), "A study of indicators for identifying zero variables in
        interior-point methods".
        """
        result = np.full(self.size, BASIC, np.int32)
        states: cython.int[::1] = result
        balance = self.balance()
        for b in range(self.bounds):
            if self.z[b] * self.trend[b] * self.trend[b] > balance * self.t[b]:
                # Where both bounds look active, the lower one came just before, and the nearer wins.
                if states[self.item[b]] == BASIC or self.t[b] < self.t[b - 1]:
                    states[self.item[b]] = AT_LOWER if self.sign[b] > 0.0 else AT_UPPER
        for e in range(self.equalities):
            states[self.equal[e]] = FIXED
        return result
