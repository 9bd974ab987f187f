"""Dense beside sparse on random problems of each size and density: python -m benchmarks.crossover

A figure is the dense backend's time over the sparse one's. `dispatch/routing.py` follows this table.
"""

import numpy as np
import scipy.sparse

import qpsolve
from benchmarks.dense import timed
from benchmarks.measure import in_new_process

SIZES = (60, 120, 250, 500, 1000)
DENSITIES = (0.01, 0.03, 0.1, 0.3, 1.0)


def random_problem(n: int, density: float) -> qpsolve.Problem:
    rng = np.random.default_rng(0)
    A = scipy.sparse.random(n // 2, n, density, random_state=rng, data_rvs=rng.standard_normal)
    centre = A @ rng.uniform(-1, 1, n)
    return qpsolve.Problem(
        rng.standard_normal(n), A, lower=-2, upper=2, row_lower=centre - 1, row_upper=centre + 1
    )


def ratio(problem: qpsolve.Problem) -> float:
    dense, _ = timed(lambda: qpsolve.solve(problem, backend="dense"))
    sparse, _ = timed(lambda: qpsolve.solve(problem, backend="sparse"))
    return dense / sparse


def table() -> None:
    print(f"{'n = 2m':>8}" + "".join(f"{density:8.0%}" for density in DENSITIES))
    for n in SIZES:
        print(
            f"{n:8}" + "".join(f"{ratio(random_problem(n, density)):8.2f}" for density in DENSITIES),
            flush=True,
        )


if __name__ == "__main__":
    in_new_process(table)
