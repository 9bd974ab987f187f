"""Small models with symmetry built in, and their optima by enumeration."""

import itertools

import numpy as np

from qpsolve import Problem


def closure(generators, vector):
    """All images of a vector."""
    found, fresh = {tuple(vector)}, [np.array(vector)]
    while fresh:
        v = fresh.pop()
        for g in generators:
            if tuple(v[g]) not in found:
                found.add(tuple(v[g]))
                fresh.append(v[g])
    return np.array(sorted(found), float)


def random_group(random, most):
    """On a matrix of variables: all orders or the rotations of its columns, and perhaps of its rows."""
    columns = random.integers(2, 6)
    grid = np.arange(columns * (most // columns)).reshape(-1, columns)
    generators = [np.roll(grid, 1, axis=1)]
    if random.random() < 0.7:
        generators.append(grid[:, [1, 0, *range(2, columns)]])
    if random.random() < 0.3:
        generators.append(np.roll(grid, 1, axis=0))
    elif random.random() < 0.3:
        generators.append(grid[[1, 0, *range(2, len(grid))]])
    return [g.ravel() for g in generators]


def symmetric_model(seed):
    """Of binaries or general integers, in a random order, and now and then with a Hessian."""
    random = np.random.default_rng(seed)
    top, most = (1, 15) if seed % 3 else (2, 10)
    generators = random_group(random, most)
    n = len(generators[0])
    c = np.zeros(n)
    for j in range(n):
        c[closure(generators, np.arange(n) == j).any(axis=0)] = random.integers(3, 9)
    rows, lower, upper = [], [], []
    for k in range(random.integers(2, 5)):
        a = np.zeros(n)
        support = random.choice(n, random.integers(2, 6), replace=False)
        a[support] = random.integers(1, 8, len(support)) * random.choice([1, 1, 1, -1], len(support))
        images = closure(generators, a)
        limit = np.floor(top * (a.clip(max=0).sum() + random.uniform(0.5, 0.85) * np.abs(a).sum()))
        rows.append(images)
        lower += [limit - 6 if k and random.random() < 0.1 else -np.inf] * len(images)
        upper += [limit] * len(images)
    order, A = random.permutation(n), np.vstack(rows)
    hessian = (rows[0].T @ rows[0])[np.ix_(order, order)] / 256 if seed % 7 == 0 else None
    lower, upper = np.array(lower), np.array(upper)
    if seed % 2:  # in the complements, so that covering takes the place of packing
        c, A, lower, upper = -c, -A, lower - top * A.sum(axis=1), upper - top * A.sum(axis=1)
    return Problem(
        -c[order],
        A[:, order],
        lower=0,
        upper=top,
        row_lower=lower,
        row_upper=upper,
        integers=range(n),
        hessian=hessian,
    )


def all_points(problem):
    """The feasible ones, of a problem with small whole data."""
    points = np.indices((problem.upper + 1).astype(int)).reshape(problem.n, -1).T.astype(float)
    for a, low, high in zip(problem.A, problem.row_lower, problem.row_upper, strict=True):
        activity = points @ a
        points = points[(low <= activity) & (activity <= high)]
    return points


def enumerated_optimum(problem):
    points = all_points(problem)
    values = points @ problem.c
    if problem.hessian is not None:
        values += ((points @ problem.hessian) * points).sum(axis=1) / 2
    return values.min() if len(values) else None


def colouring(nodes, edges, colours):
    """The last row of the matrix of variables says which colours are used."""
    x = np.eye((nodes + 1) * colours).reshape(nodes + 1, colours, -1)
    apart = [x[u, k] + x[v, k] - x[nodes, k] for (u, v), k in itertools.product(edges, range(colours))]
    return Problem(
        x[nodes].sum(axis=0),
        np.vstack([x[:nodes].sum(axis=1), apart]),
        lower=0,
        upper=1,
        row_lower=[1] * nodes + [-np.inf] * len(apart),
        row_upper=[1] * nodes + [0] * len(apart),
        integers=range(x.shape[2]),
    )
