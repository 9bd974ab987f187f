"""Seeded small models that mix semi-continuous variables, sets and indicators, solved by enumeration.

    python -m tests.mip.constraints.enumeration [COUNT [FIRST]]

Each piece is solved in rational arithmetic, by the simplex method or, with a Hessian, by Lemke's.
"""

import itertools
import math
import sys
from collections import Counter
from fractions import Fraction

import numpy as np

import qpsolve
from qpsolve.model.matrices import dense
from tests import exact

INF = math.inf
RANGES = [(0, INF), (0, INF), (-INF, INF), (-INF, 0), (0, 5), (-4, 3), (-6, 0), (-2, INF), (0, 2e7)]
GAPPED = [(2, 6), (1.5, INF), (3, INF), (-7, -2), (-INF, -1), (3, 3), (4, 2), (-1, 4), (0.5, 3e8)]
WHOLE = [(0, 2), (-1, 1), (0, 1)]
WHOLE_GAPPED = [(2, 3), (-3, -1.5), (1, 1), (0.3, 0.6)]
OPTIONS = [{}, {}, {}, {"Presolve": "No"}]


def model(seed):
    """The arguments of a minimization with numbers of ordinary size."""
    random = np.random.default_rng(seed)

    def pick(choices):
        return choices[random.integers(len(choices))]

    binaries, wholes, others = random.integers(3), random.integers(2), random.integers(3, 6)
    n, m = binaries + wholes + others, random.integers(1, 5)
    semi = [j for j in range(binaries, n) if random.random() < 0.25][:2]
    bounds = [(0, 1)] * binaries
    bounds += [pick(WHOLE_GAPPED if j in semi else WHOLE) for j in range(binaries, binaries + wholes)]
    bounds += [pick(GAPPED if j in semi else RANGES) for j in range(binaries + wholes, n)]
    sos = [
        (pick([1, 1, 2]), random.permutation(n)[: random.integers(2, 6)], None)
        for _ in range(random.integers(0 if binaries or semi else 1, 3))
    ]
    conditional = random.integers(1, 4) if binaries else 0
    indicators = [(m + k, random.integers(binaries), random.integers(2)) for k in range(conditional)]
    if conditional and random.random() < 0.2:
        indicators.append((m, random.integers(binaries), random.integers(2)))
    m += conditional
    A = random.integers(-4, 5, (m, n)) * (random.random((m, n)) < 0.6)
    if random.random() < 0.3:
        A[0] = 1
    middle = random.integers(-3, 7, m)
    below, above = np.array([pick([(INF, 2), (INF, 5), (4, INF), (0, 0), (3, 3)]) for _ in range(m)]).T
    hessian = None
    if random.random() < 0.3:
        factor = random.integers(-2, 3, (random.integers(1, n + 2), n))
        hessian = factor.T @ factor
    return {
        "c": random.integers(-5, 6, n) * 1.0,
        "A": A * 1.0,
        "lower": np.array([low for low, _ in bounds], float),
        "upper": np.array([high for _, high in bounds], float),
        "row_lower": middle - below,
        "row_upper": middle + above,
        "hessian": hessian,
        "integers": np.arange(binaries + wholes),
        "semicontinuous": semi,
        "sos": sos,
        "indicators": indicators,
    }


def disguised(given, seed):
    """Perhaps maximized, and perhaps in extreme units. Returns the factor on the objective too."""
    random = np.random.default_rng([seed, 1])
    m, n = given["A"].shape
    spread = 24 if random.random() < 0.25 else 0
    columns, rows, (weight,) = (np.exp2(random.integers(-spread, spread + 1, size)) for size in (n, m, 1))
    columns[given["integers"]] = 1.0
    weight *= -1 if random.random() < 0.3 else 1
    changes = {
        "c": weight * given["c"] * columns,
        "A": rows[:, None] * given["A"] * columns,
        "lower": given["lower"] / columns,
        "upper": given["upper"] / columns,
        "row_lower": given["row_lower"] * rows,
        "row_upper": given["row_upper"] * rows,
        "maximize": weight < 0,
    }
    if given["hessian"] is not None:
        changes["hessian"] = weight * given["hessian"] * np.outer(columns, columns)
    return qpsolve.Problem(**given | changes), weight, columns


def pieces(problem):
    """Each as the bounds of the variables, and the rows that hold."""
    choices = []
    for j, (low, high) in enumerate(zip(problem.lower.tolist(), problem.upper.tolist(), strict=True)):
        if j in problem.integers:
            ranges = {(v, v) for v in range(math.ceil(low), math.floor(high) + 1)}
        else:
            ranges = {(low, high)} if low <= high else set()
        choices.append(ranges | {(0, 0)} if j in problem.semicontinuous else ranges)
    windows = [
        [{*members[:k], *members[k + kind :]} for k in range(max(len(members) - kind + 1, 1))]
        for kind, members, _ in problem.sos
    ]
    found = set()
    for bounds, held in itertools.product(itertools.product(*choices), itertools.product(*windows)):
        zeros = set().union(*held)
        if all(bounds[j][0] <= 0 <= bounds[j][1] for j in zeros):
            found.add(tuple((0, 0) if j in zeros else pair for j, pair in enumerate(bounds)))
    for bounds in found:
        off = set(problem.indicators[:, 0]) - {i for i, j, v in problem.indicators if bounds[j][0] == v}
        yield bounds, [row for i, row in enumerate(exact.rows_of(problem)) if i not in off]


def lemke(M, q):
    """z ≥ 0 with w = Mz + q ≥ 0 and zᵀw = 0, or None, for a semidefinite M. Ties go lexicographically."""
    size = len(q)
    table = [
        [*map(Fraction, [q[i], *(i == k for k in range(size)), *(-p for p in M[i]), -1])] for i in range(size)
    ]
    basis, artificial = list(range(1, size + 1)), 2 * size + 1
    if min(q) < 0:
        i, entering = min(range(size), key=lambda i: table[i][: size + 1]), artificial
        while True:
            table[i] = [value / table[i][entering] for value in table[i]]
            for k, row in enumerate(table):
                if k != i and (factor := row[entering]):
                    table[k] = [v - factor * own if own else v for v, own in zip(row, table[i], strict=True)]
            leaving, basis[i] = basis[i], entering
            if leaving == artificial:
                break
            entering = leaving + size if leaving <= size else leaving - size
            rows = [k for k in range(size) if table[k][entering] > 0]
            if not rows:
                return None
            i = min(rows, key=lambda k: [value / table[k][entering] for value in table[k][: size + 1]])
    values = dict(zip(basis, (row[0] for row in table), strict=True))
    return [values.get(size + 1 + k, 0) for k in range(size)]


def best_in(problem, bounds, rows):
    """The optimum of a piece, None or UNBOUNDED."""
    free = [j for j, (low, high) in enumerate(bounds) if low < high]
    x = [0 if j in free else exact.rational(low) for j, (low, _) in enumerate(bounds)]
    rows = rows + [([int(k == j) for k in range(problem.n)], *bounds[j]) for j in free]
    sides = [
        ([sign * exact.rational(a[j]) for j in free], sign * (exact.rational(limit) - exact.dot(a, x)))
        for a, low, high in rows
        for sign, limit in ((-1, low), (1, high))
        if math.isfinite(limit)
    ]
    if any(b < 0 and not any(a) for a, b in sides):
        return None
    sides = [(a, b) for a, b in sides if any(a)]
    if not free:
        return exact.objective(problem, x)
    if problem.hessian is None:
        step = exact.simplex(problem.c[free].tolist(), sides)
    elif (step := exact.simplex([0] * len(free), sides)) is not None:
        H = dense(problem.hessian).astype(int).tolist()
        split = [(k, j, sign) for sign in (1, -1) for k, j in enumerate(free)]  # x = x⁺ - x⁻
        M = [[s * t * H[i][j] for _, j, t in split] + [s * a[k] for a, _ in sides] for k, i, s in split]
        M += [[-s * a[k] for k, _, s in split] + [0] * len(sides) for a, _ in sides]
        q = [s * (exact.rational(problem.c[j]) + exact.dot(H[j], x)) for _, j, s in split]
        z = lemke(M, q + [b for _, b in sides])
        step = exact.UNBOUNDED if z is None else [z[k] - z[len(free) + k] for k in range(len(free))]
    if step is None or step == exact.UNBOUNDED:
        return step
    for j, value in zip(free, step, strict=True):
        x[j] = value
    return exact.objective(problem, x)


def optimum(problem):
    """Of a minimization whose Hessian is whole: None if it is infeasible."""
    values = (best_in(problem, bounds, rows) for bounds, rows in pieces(problem))
    return min((value for value in values if value is not None), default=None)


def lies_in_a_piece(problem, x):
    """The bounds of disjunctions and integers must hold exactly."""
    room = 1e-6 + 1e-12 * np.abs(x).max()
    return any(
        all(low <= value <= high for value, (low, high) in zip(x, bounds, strict=True))
        and all(low - room <= a @ x <= high + room for a, low, high in rows)
        for bounds, rows in pieces(problem)
    )


def is_ray(problem, x, ray):
    farther = x + 1e3 * ray / np.abs(ray).max()
    return problem.objective(farther) < problem.objective(x) and lies_in_a_piece(problem, farther)


def judged(seed):
    """The right status, and what is wrong with the answer or None."""
    given = model(seed)
    plain = qpsolve.Problem(**given)
    problem, weight, columns = disguised(given, seed)
    best = optimum(plain)
    wanted = "infeasible" if best is None else "unbounded" if best == exact.UNBOUNDED else "optimal"
    result = qpsolve.solve(problem, {"Relative Gap": 0, "Time Limit": 20} | OPTIONS[seed % len(OPTIONS)])
    x = result.x * columns
    if result.status != wanted:
        return wanted, f"{result.status}, not {wanted}: {result.message}"
    if wanted != "infeasible" and not lies_in_a_piece(plain, x):
        return wanted, f"the point {x} is not feasible"
    if wanted == "unbounded" and not is_ray(plain, x, result.ray * columns):
        return wanted, f"{result.ray} is no ray"
    if wanted == "optimal" and abs(result.objective / weight - best) > 1e-6 * max(abs(best), 1):
        return wanted, f"objective {result.objective / weight}, not {float(best)}"
    return wanted, None


def main(count=2000, first=0):
    tally = Counter()
    for seed in range(first, first + count):
        status, fault = judged(seed)
        tally["wrong" if fault else status] += 1
        if fault:
            print(f"seed {seed}: {fault}", flush=True)
    print(dict(tally))
    return tally["wrong"] > 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
