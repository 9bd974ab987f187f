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


def planning(rows: int, seed: int = 0) -> Problem:
    """Sixteen products made on four machines over many periods, with stock and overtime."""
    rng, products, machines = np.random.default_rng(seed), 16, 4
    periods = rows // (products + machines)
    make = np.arange(periods * products).reshape(periods, products)
    stock, balance = make + make.size, make
    machine = make.size + np.arange(periods * machines).reshape(periods, machines)
    overtime = machine + make.size
    hours = rng.uniform(0.5, 2, (2, products))
    used = [machine[:, (np.arange(products) // stride) % machines] for stride in (1, 4)]
    demand = rng.uniform(0, 20, make.shape)
    A = matrix(
        (make.size + machine.size, 2 * make.size + machine.size),
        (balance, make, 1.0),
        (balance, stock, -1.0),
        (balance[1:], stock[:-1], 1.0),
        (used[0], make, hours[0]),
        (used[1], make, hours[1]),
        (machine, overtime, -1.0),
    )
    costs = rng.uniform(5, 10, make.size), rng.uniform(0.2, 1, make.size), rng.uniform(5, 9, machine.size)
    capacity = np.full(machine.size, 10.5 * hours.sum() / machines)
    return Problem(
        np.concatenate(costs),
        A,
        lower=0,
        row_lower=np.r_[demand.ravel(), np.full(machine.size, -np.inf)],
        row_upper=np.r_[demand.ravel(), capacity],
    )
