"""Integer QPs with switched variables, and their optima by enumeration in exact arithmetic."""

import itertools
import math
from fractions import Fraction

import numpy as np

import qpsolve
from tests import extremes


def facilities(seed, sites=8, customers=20):
    """Each customer's demand is shared among open sites, at costs that are quadratic in the shares."""
    rng = np.random.default_rng(seed)
    distance = 50 * np.linalg.norm(rng.random((sites, 1, 2)) - rng.random((1, customers, 2)), axis=2).ravel()
    shares = sites * customers
    links = np.hstack((-np.kron(np.eye(sites), np.ones((customers, 1))), np.eye(shares)))
    demands = np.hstack((np.zeros((customers, sites)), np.tile(np.eye(customers), sites)))
    problem = qpsolve.Problem(
        np.r_[rng.integers(1, 100, sites), np.zeros(shares)],
        np.vstack((links, demands)),
        hessian=np.diag(np.r_[np.zeros(sites), 2 * distance]),
        lower=0,
        upper=np.r_[np.ones(sites), np.full(shares, np.inf)],
        row_lower=np.r_[np.full(shares, -np.inf), np.ones(customers)],
        row_upper=np.r_[np.zeros(shares), np.ones(customers)],
        integers=range(sites),
    )
    choices = np.array(list(itertools.product((0, 1), repeat=sites))[1:])
    serving = 1 / (choices @ (1 / distance.reshape(sites, customers)))  # as resistors in parallel
    return problem, (choices @ problem.c[:sites] + serving.sum(axis=1)).min()


def cheapest_dispatch(units, demand):
    """The least Σ c x + ½ q x² with Σ x = demand, for units (c, q, lower, upper); or None."""

    def outputs(price):
        return [min(max((price - c) / q, lower), upper) for c, q, lower, upper in units]

    prices = sorted(c + q * bound for c, q, *bounds in units for bound in bounds)
    for low, high in itertools.pairwise(prices):
        least, most = sum(outputs(low)), sum(outputs(high))
        if least <= demand <= most:
            price = low if least == most else low + (high - low) * (demand - least) / (most - least)
            return sum(c * x + q * x * x / 2 for (c, q, *_), x in zip(units, outputs(price), strict=True))
    return None


def generators(r, shift=0, spread=0):
    """Each rests at one output for one value of its binary, and has a range for the other."""
    n, units, rows = r.randint(3, 5), [], []
    for j in range(n):
        rest, low = shift + r.choice([0, 0, r.randint(-9, 9)]), shift + r.randint(-4, 6)
        high, off = low + r.choice([r.randint(1, 12), 10**spread]), r.randint(0, 1)
        q = Fraction(r.randint(1, 9)) * Fraction(2) ** r.randint(-2 * spread, 2 * spread)
        units.append((r.randint(-9, 9) - q * shift, q, rest, low, high, off, r.randint(1, 40)))
        for end, sign in (low, -1), (high, 1):
            at_zero, at_one = (rest, end) if off == 0 else (end, rest)
            a = [0] * (2 * n)
            a[j], a[n + j] = sign, sign * (at_zero - at_one)
            rows.append((a, -math.inf, sign * at_zero))
    demand = n * shift + r.randint(3, 20)
    rows.append(([1] * n + [0] * n, demand, demand))
    c = [float(unit[0]) for unit in units] + [unit[-1] for unit in units]
    constant = float(sum(unit[1] for unit in units) * shift**2 / 2)
    hessian = np.diag([float(unit[1]) for unit in units] + [0] * n)
    lower, upper = [-math.inf] * n + [0] * n, [math.inf] * n + [1] * n
    problem = extremes.built(c, rows, lower, upper, range(n, 2 * n), hessian=hessian, constant=constant)
    values = []
    for whole in itertools.product((0, 1), repeat=n):
        ranges = [
            (Fraction(slope), q, *((rest, rest) if z == off else (low, high)))
            for z, slope, (_, q, rest, low, high, off, _) in zip(whole, c, units, strict=False)
        ]
        if (value := cheapest_dispatch(ranges, demand)) is not None:
            values.append(Fraction(constant) + value + int(np.dot(whole, c[n:])))
    return (
        generators(r, shift, spread)
        if min(values, default=None) == 0
        else (problem, min(values, default=None))
    )


def generators_in_other_units(r):
    return extremes.in_other_units(r, *generators(r))


def generators_far_apart(r):
    return generators(r, spread=r.randint(2, 7))


def generators_shifted_far(r):
    return generators(r, shift=10 ** r.randint(2, 6))


def integer_qp_in_other_units(r):
    return extremes.in_other_units(r, *extremes.integer_qp(r))


FAMILIES = (
    generators,
    generators_in_other_units,
    generators_far_apart,
    generators_shifted_far,
    integer_qp_in_other_units,
)


def coupled(seed, most=8):
    """Blocks that may be singular, over switched, free and integer variables, with random rows."""
    rng = np.random.default_rng(seed)
    switched, free, whole = rng.integers(2, most), rng.integers(0, 4), rng.integers(0, 3)
    n = 2 * switched + free + whole
    hessian = np.zeros((n, n))
    for block in np.array_split(rng.permutation(n)[: rng.integers(n // 2, n + 1)], rng.integers(1, 5)):
        factor = rng.standard_normal((rng.choice([1, len(block) + 2]), len(block)))
        hessian[np.ix_(block, block)] = factor.T @ factor
    eye, rest = np.eye(switched), np.zeros((switched, free + whole))
    links = np.block([[eye, -rng.choice([4, 1e3]) * eye, rest], [-eye, rng.choice([-4, 0.5]) * eye, rest]])
    rows = rng.integers(-3, 4, (3, n))
    reach = np.repeat([np.inf, 1, rng.choice([20, np.inf]), 2], [switched, switched, free, whole])
    return qpsolve.Problem(
        5 * rng.standard_normal(n),
        np.vstack((links, rows)),
        hessian=hessian,
        lower=np.where(reach == 1, 0, -reach),
        upper=reach,
        row_lower=np.r_[np.full(2 * switched, -np.inf), rng.uniform(-3, 1, 3)],
        row_upper=np.r_[np.zeros(2 * switched), rng.uniform(1, 4, 3)],
        integers=np.flatnonzero((reach == 1) | (reach == 2)),
    )


def portfolio(n):
    """Least variance in at most a fifth of the assets, whose covariance is a diagonal plus three factors."""
    rng, one, eye = np.random.default_rng(n), np.ones((1, n)), np.eye(n)
    exposure = rng.standard_normal((n, 3))
    return qpsolve.Problem(
        np.zeros(2 * n),
        np.block([[one, 0 * one], [0 * one, one], [eye, -eye]]),
        hessian=np.kron([[1, 0], [0, 0]], 0.1 * exposure @ exposure.T + np.diag(rng.uniform(0.5, 2, n))),
        lower=0,
        upper=1,
        row_lower=np.r_[1, np.full(n + 1, -np.inf)],
        row_upper=np.r_[1, n // 5, np.zeros(n)],
        integers=range(n, 2 * n),
    )
