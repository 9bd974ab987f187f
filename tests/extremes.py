"""Seeded families of small problems with extreme numbers. Each gives a problem and its exact optimum."""

import itertools
import math
import random

import numpy as np

from qpsolve import Problem
from qpsolve.model.matrices import dense
from tests import exact

INF = math.inf
HUGE_BOUNDS = (999_999_999, 2**31 - 1, 10**10, 10**12, 10**15, 2**53, 2**63)


def built(c, rows, lower, upper, integers=(), **objective):
    A, low, high = (np.array(part, float) for part in zip(*rows, strict=True))
    lower, upper, c = (np.array(part, float) for part in (lower, upper, c))
    return Problem(
        c, A, row_lower=low, row_upper=high, lower=lower, upper=upper, integers=list(integers), **objective
    )


def solved(problem, ranges=None):
    return problem, exact.optimum(problem, ranges)


def around(r, a, value, misses=(0, 0, 0, 1, -1)):
    b = value + r.choice(misses)
    return r.choice([(a, b, b), (a, b, INF), (a, -INF, b), (a, b, INF), (a, -INF, b), (a, b - 2, b)])


def in_other_units(r, problem, best, most=30, rows=True, columns=True, costs=True):
    """Each continuous variable, each row and the objective are scaled by a power of two, or not."""

    def unit(wanted):
        return 2.0 ** r.choice([0, r.randint(-most, most)]) if wanted else 1.0

    x = np.array([unit(columns and j not in problem.integers) for j in range(problem.n)])
    by_row, root = np.array([unit(rows) for _ in range(problem.m)]), 2.0 ** (math.log2(unit(costs)) // 2)
    scales = np.concatenate((x, by_row))
    with np.errstate(over="ignore"):
        lower, upper = problem.all_lower / scales, problem.all_upper / scales
    if max(np.abs(bounds[np.isfinite(bounds)]).max(initial=0) for bounds in (lower, upper)) >= 1e19:
        return in_other_units(r, problem, best, most // 2, rows, columns, costs) if most else (problem, best)
    scaled = problem.replaced(
        A=dense(problem.A) * x / by_row[:, None],
        c=problem.c * x * root**2,
        constant=problem.constant * root**2,
        hessian=None if problem.hessian is None else dense(problem.hessian) * np.outer(x, x) * root**2,
        factor=None if problem.factor is None else problem.factor * x * root,
        observations=None if problem.observations is None else problem.observations * root,
        all_lower=lower,
        all_upper=upper,
    )
    return scaled, best if best in (None, exact.UNBOUNDED) else best * exact.Fraction(root**2)


def with_huge_bounds(r, problem, best):
    """In place of none, on variables and rows."""
    huge = float(r.choice(HUGE_BOUNDS))
    return problem.replaced(
        all_lower=np.maximum(problem.all_lower, -huge), all_upper=np.minimum(problem.all_upper, huge)
    ), best


# Integers


def heavy_rows(r):
    """Knapsacks, covers and subset sums with weights of up to 14 digits, often missed by one unit."""
    n, top = r.randint(3, 8), 10 ** r.randint(5, 14)
    x, rows = [r.randint(0, 1) for _ in range(n)], []
    for _ in range(r.randint(1, 3)):
        base = r.choice([0, 0, top // 2])  # nearly equal weights
        a = [base + r.randint(1, 9) if base else r.randint(top // 10, top) for _ in range(n)]
        rows.append(around(r, a, int(exact.dot(a, x))))
    return solved(built([r.randint(-30, 30) for _ in range(n)], rows, [0] * n, [1] * n, range(n)))


def mixed_digits(r):
    """Short rows, so that presolve has work, with entries of one to thirteen digits."""
    n = r.randint(2, 6)
    lower, upper = [r.randint(-2, 0) for _ in range(n)], [r.randint(1, 2) for _ in range(n)]
    x, rows = [r.randint(low, high) for low, high in zip(lower, upper, strict=True)], []
    for _ in range(r.randint(1, 4)):
        a = [
            r.choice([0, 1]) * (r.randint(-9, 9) * 10 ** r.choice([0, 0, 3, 7, 12]) + r.randint(-1, 1))
            for _ in x
        ]
        if rows and r.random() < 0.2:  # parallel, or very nearly
            a = [r.choice([0, 0, 0, 1]) + 3 * p for p in rows[0][0]]
        rows.append(around(r, a, int(exact.dot(a, x))))
    return solved(built([r.randint(-20, 20) for _ in x], rows, lower, upper, range(n)))


def ordinary_mip(r):
    """Small numbers, with equations, continuous variables and missing bounds."""
    whole, n = r.randint(1, 4), r.randint(0, 3)
    x = [r.randint(0, 2) for _ in range(whole)] + [r.randint(-8, 16) / 4 for _ in range(n)]
    rows = []
    for _ in range(r.randint(1, 4)):
        a = [r.choice([0, 1, 1]) * r.randint(-7, 9) for _ in x]
        rows.append(around(r, a, float(exact.dot(a, x)), (0, 0, 1, -1, 0.5)))
    lower = [0] * whole + [r.choice([-2, -2, -INF]) for _ in range(n)]
    upper = [r.randint(1, 3) for _ in range(whole)] + [r.choice([4, INF]) for _ in range(n)]
    problem, best = solved(built([r.randint(-9, 9) for _ in x], rows, lower, upper, range(whole)))
    return ordinary_mip(r) if best in (0, exact.UNBOUNDED) else (problem, best)


def mip_in_other_units(r):
    return in_other_units(r, *r.choice([ordinary_mip, ordinary_mip, heavy_rows, big_m_links, integer_qp])(r))


def mip_with_huge_bounds(r):
    return with_huge_bounds(r, *ordinary_mip(r))


def huge_covering(r):
    """Two covering rows over integers whose upper bounds stand for none."""
    n = r.randint(2, 3)
    rows = [([r.randint(8, 40) for _ in range(n)], r.randint(50, 120), INF) for _ in range(r.randint(1, 2))]
    problem = built(
        [r.randint(1, 30) for _ in range(n)], rows, [0] * n, [r.choice(HUGE_BOUNDS)] * n, range(n)
    )
    return solved(problem, [range(max(b // a[j] for a, b, _ in rows) + 2) for j in range(n)])


def shifted_far(r):
    """An ordinary problem whose variables are moved by up to 10¹², with a constant that cancels that."""
    problem, best = ordinary_mip(r)
    shift = np.array(
        [r.choice([0, 1, 1, -1]) * r.randint(1, 10 ** r.randint(6, 12)) for _ in range(problem.n)], float
    )
    shift[len(problem.integers) :] = 0
    moved = problem.with_rows(shift)
    far = problem.replaced(all_lower=problem.all_lower + moved, all_upper=problem.all_upper + moved)
    return (far.replaced(constant=-problem.c @ shift), best) if r.random() < 0.5 else solved(far)


def large_solution(r):
    """Unbounded integers with up to 12 digits, which the rows confine to a few points."""
    n, top = r.randint(2, 3), 10 ** r.randint(6, 12)
    x, width = [r.randint(top // 10, top) for _ in range(n)], r.choice([0, 0, 20, 45])
    A = [[r.randint(-9, 9) + 40 * (i == j) for j in range(n)] for i in range(n)]
    miss = r.choice([0, 0, 1])
    rows = [(a, int(exact.dot(a, x)) + miss - width, int(exact.dot(a, x)) + miss + width) for a in A]
    problem = built([r.randint(1, 9) for _ in x], rows, [r.choice([0, -INF])] * n, [INF] * n, range(n))
    return solved(problem, [range(v - 3, v + 4) for v in x])


def big_m_links(r):
    """Lot sizing: production in each period needs a set-up."""
    n, big = r.randint(2, 4), 10 ** r.randint(4, 13)
    demand, rows = [r.randint(0, 40) / 2 ** r.choice([0, 0, 7]) + 2**-7 for _ in range(n)], []
    for t in range(n):
        rows.append(([0] * n + [int(k <= t) for k in range(n)], sum(demand[: t + 1]), INF))
        rows.append(([-big * (k == t) for k in range(n)] + [int(k == t) for k in range(n)], -INF, 0))
    c = [r.randint(5, 90) for _ in range(n)] + [r.randint(1, 9) for _ in range(n)]
    return solved(built(c, rows, [0] * 2 * n, [1] * n + [r.choice([INF, big])] * n, range(n)))


def big_m_choices(r):
    """Each binary chooses one of two rows, on variables that may themselves be integers."""
    k, n, big = r.randint(1, 4), r.randint(2, 3), 10 ** r.randint(4, 12)
    rows, are_whole = [], r.random() < 0.3
    for i, sign in itertools.product(range(k), (1, -1)):
        a, b = [r.randint(-5, 5) for _ in range(n)], r.randint(-12, 12) / 2
        rows.append(([sign * big * (j == i) for j in range(k)] + a, -INF, b + big * (sign > 0)))
    c = [r.randint(-3, 3) for _ in range(k)] + [r.randint(-9, 9) for _ in range(n)]
    problem, best = solved(built(c, rows, [0] * (k + n), [1] * k + [3] * n, range(k + n * are_whole)))
    return big_m_choices(r) if best == 0 else (problem, best)


def costs_far_apart(r):
    """Penalties of up to 10¹² beside small costs."""
    problem, _ = ordinary_mip(r)
    penalties = np.array(
        [r.choice([0, 0, 10 ** r.randint(6, 12)]) * (low == 0) for low in problem.lower], float
    )
    problem, best = solved(problem.replaced(c=problem.c + penalties))
    return costs_far_apart(r) if best in (0, exact.UNBOUNDED) else (problem, best)


def integer_qp(r):
    n = r.randint(2, 4)
    F = np.array([[r.randint(-3, 3) for _ in range(n)] for _ in range(r.choice([1, n + 2]))], float)
    F *= [2.0 ** r.choice([0, 0, r.randint(-10, 10)]) for _ in range(n)]
    a = [r.randint(1, 10 ** r.choice([1, 10])) for _ in range(n)]
    rows = [around(r, a, int(exact.dot(a, [r.randint(0, 2) for _ in a])))]
    c = [r.randint(-20, 20) for _ in a]
    problem, best = solved(built(c, rows, [-1] * n, [2] * n, range(n), hessian=F.T @ F))
    return integer_qp(r) if best == 0 else (problem, best)


# Without integers


def ordinary_lp(r):
    """Optimal, infeasible or unbounded."""
    x, rows = [r.randint(-2, 4) for _ in range(r.randint(1, 6))], []
    for _ in range(r.randint(1, 5)):
        a = [r.choice([0, 1, 1]) * r.randint(-5, 7) for _ in x]
        rows.append(around(r, a, int(exact.dot(a, x)), (0, 0, 0, 2, -2)))
    lower, upper = ([v + sign * r.choice([0, 1, 3, INF]) for v in x] for sign in (-1, 1))
    problem, best = solved(built([r.randint(-9, 9) for _ in x], rows, lower, upper))
    return ordinary_lp(r) if best == 0 else (problem, best)


def planted_qp(r):
    """A convex QP or a least-squares problem, built from its optimality conditions."""
    n, m = r.randint(2, 8), r.randint(1, 5)
    x, z = zip(*(r.choice([(0, r.randint(0, 9)), (r.randint(1, 9), 0)]) for _ in range(n)), strict=True)
    y = [r.choice([0, r.randint(1, 5)]) for _ in range(m)]
    A = np.array([[r.choice([0, 1, 1]) * r.randint(-5, 9) for _ in range(n)] for _ in range(m)])
    F = np.array([[r.randint(-3, 3) for _ in range(n)] for _ in range(r.choice([1, 2, n + 2]))])
    b = np.array([r.randint(-9, 9) for _ in F]) * (is_fit := r.random() < 0.4)
    rows = [
        (a, a @ x - (0 if price else r.randint(0, 9)), r.choice([INF, a @ x]))
        for a, price in zip(A, y, strict=True)
    ]
    objective = {"data": F, "observations": b} if is_fit else {"hessian": F.T @ F}
    problem = built(y @ A + z - (F @ x - b) @ F, rows, [0] * n, [r.choice([20, INF]) for _ in x], **objective)
    best = exact.objective(problem, x)
    return (problem, best) if best else planted_qp(r)


def lp_in_other_units(r):
    return in_other_units(r, *ordinary_lp(r), most=40)


def qp_in_other_units(r):
    return in_other_units(r, *planted_qp(r), most=40)


def continuous_with_huge_bounds(r):
    problem, best = r.choice([ordinary_lp, planted_qp])(r)
    return continuous_with_huge_bounds(r) if best == exact.UNBOUNDED else with_huge_bounds(r, problem, best)


def lp_with_wide_entries(r):
    """Entries and costs of one to nine digits, which no scaling can even out."""
    problem, _ = ordinary_lp(r)
    A, c = (
        values * np.reshape([10 ** r.choice([0, 0, 0, 4, 8]) for _ in range(values.size)], values.shape)
        for values in (dense(problem.A), problem.c)
    )
    problem, best = solved(problem.replaced(A=A, c=c))
    room = 1e-5 * np.maximum(np.abs(A).max(axis=1), 1)
    looser = problem.changed(row_lower=problem.row_lower - room, row_upper=problem.row_upper + room)
    is_close_call = best is None and exact.optimum(looser) is not None
    return lp_with_wide_entries(r) if best == 0 or is_close_call else (problem, best)


WITH_INTEGERS = (
    heavy_rows,
    mixed_digits,
    mip_in_other_units,
    mip_with_huge_bounds,
    huge_covering,
    shifted_far,
    large_solution,
    big_m_links,
    big_m_choices,
    costs_far_apart,
    integer_qp,
)
CONTINUOUS = lp_in_other_units, qp_in_other_units, continuous_with_huge_bounds, lp_with_wide_entries


def instance(family, seed):
    return family(random.Random(f"{family.__name__} {seed}"))
