"""Small problems solved in rational arithmetic: the oracle where numbers are too extreme for any solver."""

import itertools
import math
from fractions import Fraction

from qpsolve.model.matrices import dense

UNBOUNDED = -math.inf


def rational(value):
    """Whole numbers are much quicker than fractions."""
    return int(value) if value == int(value) else Fraction(value)


def dot(a, x):
    return sum(rational(p) * rational(q) for p, q in zip(a, x, strict=True) if p and q)


def objective(problem, x):
    value = Fraction(problem.constant) + dot(problem.c, x)
    if problem.hessian is not None:
        value += Fraction(dot([dot(row, x) for row in dense(problem.hessian).tolist()], x), 2)
    if problem.factor is not None:
        misfits = (
            dot(row, x) - Fraction(b) for row, b in zip(problem.factor, problem.observations, strict=True)
        )
        value += sum(misfit**2 for misfit in misfits) / 2
    return value


def rows_of(problem):
    return list(
        zip(dense(problem.A).tolist(), problem.row_lower.tolist(), problem.row_upper.tolist(), strict=True)
    )


def simplex(c, rows):
    """Minimize cᵀx over free x with aᵀx ≤ b for each (a, b), by Bland's rule: x, None or UNBOUNDED."""
    n, m = len(c), len(rows)
    # Columns: x⁺, x⁻, the slacks, one artificial variable, and the right-hand side.
    table = [
        [*map(Fraction, [*a, *(-p for p in a), *(i == k for k in range(m)), -1, b])]
        for i, (a, b) in enumerate(rows)
    ]
    basis, artificial = [2 * n + i for i in range(m)], 2 * n + m

    def pivot(i, j):
        table[i] = [value / table[i][j] for value in table[i]]
        for k, row in enumerate(table):
            if k != i and row[j]:
                table[k] = [
                    value - row[j] * own if own else value for value, own in zip(row, table[i], strict=True)
                ]
        basis[i] = j

    def descend(cost, columns):
        while True:
            priced = [(cost[b], row) for b, row in zip(basis, table, strict=True) if cost[b]]
            j = next((j for j in range(columns) if cost[j] < sum(p * row[j] for p, row in priced)), None)
            if j is None:
                return True
            ratios = [(row[-1] / row[j], basis[i], i) for i, row in enumerate(table) if row[j] > 0]
            if not ratios:
                return False
            pivot(min(ratios)[2], j)

    if any(row[-1] < 0 for row in table):
        pivot(min(range(m), key=lambda i: table[i][-1]), artificial)
        descend([0] * artificial + [1], artificial + 1)
        if artificial in basis:
            i = basis.index(artificial)
            if table[i][-1]:
                return None
            pivot(i, next(j for j in range(artificial) if table[i][j]))
    if not descend([*map(Fraction, [*c, *(-p for p in c)]), *[0] * (m + 1)], artificial):
        return UNBOUNDED
    values = dict(zip(basis, (row[-1] for row in table), strict=True))
    return [values.get(j, 0) - values.get(n + j, 0) for j in range(n)]


def best_points(problem, ranges=None):
    """For each feasible assignment of the integers, the best point. Continuous variables must be linear."""
    integers, rows = problem.integers.tolist(), rows_of(problem)
    others = [j for j in range(problem.n) if j not in integers]
    rows += [([int(k == j) for k in range(problem.n)], problem.lower[j], problem.upper[j]) for j in others]
    sides = [
        ([sign * rational(p) for p in a], sign * rational(bound))
        for a, low, high in rows
        for sign, bound in ((-1, low), (1, high))
        if math.isfinite(bound)
    ]
    ranges = ranges or [range(int(problem.lower[j]), int(problem.upper[j]) + 1) for j in integers]
    for whole in itertools.product(*ranges):
        rest = [
            ([a[j] for j in others], b - sum(a[j] * v for j, v in zip(integers, whole, strict=True)))
            for a, b in sides
        ]
        if any(b < 0 and not any(a) for a, b in rest):
            continue
        x = simplex(problem.c[others].tolist(), [(a, b) for a, b in rest if any(a)]) if others else []
        if x == UNBOUNDED:
            yield x
        elif x is not None:
            values = dict(zip(integers + others, [*whole, *x], strict=True))
            yield [values[j] for j in range(problem.n)]


def optimum(problem, ranges=None):
    """Of a minimization: None if it is infeasible."""
    points = best_points(problem, ranges)
    return min((x if x == UNBOUNDED else objective(problem, x) for x in points), default=None)


def fault(problem, best, result, accuracy=2e-6):
    """What is wrong with a result, or None."""
    wanted = "infeasible" if best is None else "unbounded" if best == UNBOUNDED else "optimal"
    if result.status != wanted:
        return f"{result.status}, not {wanted}"
    if wanted != "optimal":
        return None
    x, integers = result.x.tolist(), set(problem.integers.tolist())
    if any(x[j] != round(x[j]) for j in integers):
        return "an integer is not whole"
    x = [min(max(v, low), high) for v, low, high in zip(x, problem.lower, problem.upper, strict=True)]
    for a, low, high in rows_of(problem):
        continuous = [
            abs(p * v) for j, (p, v) in enumerate(zip(a, x, strict=True)) if p and j not in integers
        ]
        room = Fraction(1e-6 + 1e-13 * sum(continuous)) if continuous else 0
        if dot(a, x) + room < low or dot(a, x) - room > high:
            return f"a row is broken: {float(dot(a, x))} is not in [{low}, {high}]"
    error = max(abs(objective(problem, x) - best), abs(Fraction(result.objective) - best))
    return None if error <= accuracy * abs(best) else f"objective {result.objective}, not {float(best)}"
