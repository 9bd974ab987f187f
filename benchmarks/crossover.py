"""Dense beside sparse on random problems of each size and density: python -m benchmarks.crossover

A figure is the dense backend's time over the sparse one's. `dispatch/prediction.py` is fitted to this.
"""

import numpy as np
import scipy.sparse

import qpsolve
from benchmarks.dense import timed
from benchmarks.measure import in_new_process

SIZES = (60, 120, 250, 500, 1000)
DENSITIES = (0.001, 0.003, 0.01, 0.1, 1.0)


def random_problem(n: int, density: float, curved: bool) -> qpsolve.Problem:
    rng = np.random.default_rng(0)
    A = scipy.sparse.random(n // 2, n, density, random_state=rng, data_rvs=rng.standard_normal)
    centre = A @ rng.uniform(-1, 1, n)
    links = scipy.sparse.random(n, n, density, random_state=rng)
    links = links + links.T
    H = links + scipy.sparse.diags_array(1 + np.ravel(links.sum(axis=1))) if curved else None
    return qpsolve.Problem(
        10 * rng.standard_normal(n),
        A,
        hessian=H,
        lower=-2,
        upper=2,
        row_lower=centre - 1,
        row_upper=centre + 1,
    )


def ratio(problem: qpsolve.Problem) -> float:
    dense, _ = timed(lambda: qpsolve.solve(problem, backend="dense"))
    sparse, _ = timed(lambda: qpsolve.solve(problem, backend="sparse"))
    return dense / sparse


def table() -> None:
    for kind in "LP", "QP":
        print(f"{kind + ', n = 2m':>12}" + "".join(f"{density:8.1%}" for density in DENSITIES))
        for n in SIZES:
            ratios = (ratio(random_problem(n, density, kind == "QP")) for density in DENSITIES)
            print(f"{n:12}" + "".join(f"{value:8.2f}" for value in ratios), flush=True)


if __name__ == "__main__":
    in_new_process(table)
