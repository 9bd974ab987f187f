"""The dense backend beside DAQP, quadprog and SciPy's nnls on random problems: python -m benchmarks.dense"""

import sys
import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np

import qpsolve
from benchmarks.measure import fastest, in_new_process

SIZES = (50, 100, 200, 500, 1000)
SEEDS = range(3)


def timed(solve: Callable[[], Any]) -> tuple[float, Any]:
    def once() -> tuple[float, Any]:
        began = time.perf_counter()
        x = solve()
        return time.perf_counter() - began, x

    return fastest(once, lambda run: run[0])


def seconds_of(*solvers: Callable[[], Any]) -> list[float]:
    runs = [timed(solve) for solve in solvers]
    assert all(np.allclose(x, runs[0][1], rtol=1e-5, atol=1e-5) for _, x in runs), "the solvers disagree"
    return [seconds for seconds, _ in runs]


def random_qp(n: int, seed: int) -> tuple[Any, ...]:
    """n two-sided rows around a random point, so that the origin is infeasible; about half end up active."""
    rng = np.random.default_rng(seed)
    root, A = rng.standard_normal((2, n, n))
    centre = A @ rng.standard_normal(n)
    widths = np.sqrt(n) * rng.uniform(0.1, 1, (2, n))
    return root.T @ root / n + np.eye(n), rng.standard_normal(n), A, centre - widths[0], centre + widths[1]


def quadratic(n: int, seed: int) -> list[float]:
    import daqp
    import quadprog

    H, c, A, lower, upper = random_qp(n, seed)
    both, limits = np.vstack((A, -A)).T.copy(), np.concatenate((lower, -upper))

    def ours(*options: str, **keywords: Any) -> Any:
        problem = qpsolve.Problem(c, A, hessian=H, row_lower=lower, row_upper=upper)
        return qpsolve.solve(problem, options, **keywords).x

    return seconds_of(
        ours,
        lambda: daqp.solve(H, c, A, upper, lower)[0],
        lambda: ours(routine="e04nff"),
        lambda: quadprog.solve_qp(H, -c, both, limits)[0],
    )


def nonnegative_fit(n: int, seed: int) -> list[float]:
    from scipy.optimize import nnls

    rng = np.random.default_rng(seed)
    data, b = rng.standard_normal((n, n)), rng.standard_normal(n)
    return seconds_of(
        lambda: qpsolve.solve(qpsolve.Problem(data=data, observations=b, lower=0)).x,
        lambda: nnls(data, b)[0],
    )


def matrices_of_memory(n: int) -> float:
    """The peak of a solve, in units of one n by n matrix."""
    H, c, A, lower, upper = random_qp(n, 0)
    problem = qpsolve.Problem(c, A, hessian=H, row_lower=lower, row_upper=upper)
    tracemalloc.start()
    qpsolve.solve(problem)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / H.nbytes


def table(sizes: list[int]) -> None:
    titles = "QP ms", "DAQP", "ratio", "primal", "quadprog", "ratio", "NNLS", "nnls", "ratio", "memory/n²"
    print(f"{'n = m':>6}" + "".join(f"{title:>10}" for title in titles))
    for n in sizes:
        times = 1e3 * np.mean([quadratic(n, seed) + nonnegative_fit(n, seed) for seed in SEEDS], axis=0)
        cells = (f"{ours:10.2f}{theirs:10.2f}{ours / theirs:9.2f}x" for ours, theirs in times.reshape(3, 2))
        print(f"{n:6}" + "".join(cells) + f"{matrices_of_memory(n):10.1f}", flush=True)
    small = qpsolve.read("samples/e04nff.qps")
    print(
        "One solve of the E04NFF example through the API: "
        f"{1e3 * timed(lambda: qpsolve.solve(small))[0]:.2f} ms"
    )


if __name__ == "__main__":
    in_new_process(table, [int(n) for n in sys.argv[1:]] or list(SIZES))
