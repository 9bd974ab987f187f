"""Seeded families of problems that can be made any size."""

import numpy as np
import scipy.sparse

from qpsolve import Problem


def matrix(shape: tuple[int, int], *blocks: tuple[object, object, object]) -> scipy.sparse.coo_array:
    """From blocks of (rows, columns, values) that broadcast against each other."""
    rows, columns, values = (
        np.concatenate([part.ravel() for part in parts])
        for parts in zip(*(np.broadcast_arrays(*block) for block in blocks), strict=True)
    )
    return scipy.sparse.coo_array((values, (rows, columns)), shape=shape)


def transport(rows: int, seed: int = 0) -> Problem:
    """Suppliers and customers around a ring. Each customer can be served by five of the forty nearest."""
    rng, k, links = np.random.default_rng(seed), rows // 2, 5
    customer = np.repeat(np.arange(k), links)
    supplier = (customer + (8 * np.arange(links) + rng.integers(0, 8, (k, links))).ravel() - 20) % k
    flow, route = rng.uniform(1, 10, k * links), np.arange(k * links)
    return Problem(
        rng.uniform(1, 20, k * links),
        matrix((2 * k, k * links), (supplier, route, 1.0), (k + customer, route, 1.0)),
        lower=0,
        row_lower=np.r_[np.full(k, -np.inf), np.bincount(customer, flow, k)],
        row_upper=np.r_[1.1 * np.bincount(supplier, flow, k), np.full(k, np.inf)],
    )


def control(variables: int, seed: int = 0) -> Problem:
    """Track a moving target with six states and four bounded inputs, over a long horizon."""
    rng, states, inputs = np.random.default_rng(seed), 6, 4
    steps = variables // (states + inputs)
    index = np.arange(steps * (states + inputs)).reshape(steps, -1)
    state, push, row = index[:, :states], index[:, states:], np.arange(steps * states).reshape(steps, -1, 1)
    dynamics = 0.95 * np.linalg.qr(rng.standard_normal((states, states)))[0]
    A = matrix(
        (row.size, index.size),
        (row[:, :, 0], state, -1.0),
        (row[1:], state[:-1, None, :], dynamics),
        (row, push[:, None, :], rng.standard_normal((states, inputs))),
    )
    c, limit = np.zeros(index.shape), np.tile(np.r_[np.full(states, 3.0), np.full(inputs, 0.5)], steps)
    c[:, :states] = -3 * np.sin(np.arange(steps)[:, None] * rng.uniform(0.05, 0.5, states))
    H = scipy.sparse.diags_array(np.tile(np.r_[np.ones(states), np.full(inputs, 0.1)], steps))
    return Problem(c.ravel(), A, hessian=H, lower=-limit, upper=limit, row_lower=0, row_upper=0)


def heating(variables: int) -> Problem:
    """Heat a square plate from its edges towards a temperature that a limit on the interior keeps out
    of reach.
    """
    side = int(variables**0.5)
    grid = np.arange(side * side).reshape(side, side)
    inner, row = grid[1:-1, 1:-1], np.arange((side - 2) ** 2).reshape(side - 2, -1)
    neighbours = ((row, inner + shift, -1.0) for shift in (1, -1, side, -side))
    weight, upper = np.full(grid.size, 0.01 / side), np.full(grid.size, 10.0)
    weight[inner], upper[inner] = 1 / side**2, 3.5
    along = np.linspace(0, 1, side) * np.linspace(1, 0, side)
    target = np.zeros(grid.size)
    target[inner] = (3 + 5 * np.outer(along, along)).ravel()[inner]
    return Problem(
        -weight * target,
        matrix((row.size, grid.size), (row, inner, 4.0), *neighbours),
        hessian=scipy.sparse.diags_array(weight),
        lower=0,
        upper=upper,
        row_lower=20 / side**2,
        row_upper=20 / side**2,
    )
