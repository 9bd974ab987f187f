"""Generated integer QPs against SCIP: python -m benchmarks.miqp [SECONDS]"""

import math
import sys

import numpy as np

from benchmarks.measure import shifted_mean
from benchmarks.solvers import run_qpsolve, run_scip
from qpsolve import Problem

SHIFT = 1.0


def portfolio(n: int, seed: int) -> Problem:
    """Least variance for a target return, in at most n/5 assets that each take 5% to 40%."""
    rng, one, eye, nothing = np.random.default_rng(seed), np.ones((1, n)), np.eye(n), np.zeros((1, n))
    exposure, returns = rng.standard_normal((n, 4)), rng.uniform(0, 1, (1, n))
    covariance = exposure @ exposure.T + np.diag(rng.uniform(0.5, 2, n))
    return Problem(
        np.zeros(2 * n),
        np.block([[one, nothing], [returns, nothing], [nothing, one], [eye, -0.4 * eye], [-eye, 0.05 * eye]]),
        hessian=np.kron([[100, 0], [0, 0]], covariance),
        lower=0,
        upper=1,
        row_lower=np.r_[1, 0.65, np.full(2 * n + 1, -np.inf)],
        row_upper=np.r_[1, np.inf, n // 5, np.zeros(2 * n)],
        integers=range(n, 2 * n),
    )


def least_squares(n: int, seed: int) -> Problem:
    """The lattice point closest to a noisy observation."""
    rng = np.random.default_rng(seed)
    C = rng.standard_normal((n + n // 4, n))
    b = C @ rng.integers(-4, 5, n) + 0.35 * math.sqrt(n) * rng.standard_normal(len(C))
    return Problem(-C.T @ b, hessian=C.T @ C, constant=b @ b / 2, lower=-8, upper=8, integers=range(n))


def hybrid_control(steps: int, seed: int) -> Problem:
    """Steer four states to rest with two thrusters that are either off or between half and full power."""
    rng, each = np.random.default_rng(seed), np.eye(steps)
    motion, thrust = 0.98 * np.linalg.qr(rng.standard_normal((4, 4)))[0], rng.standard_normal((4, 2))
    dynamics = np.eye(4 * steps) - np.kron(np.eye(steps, k=-1), motion)
    switch, no_state = np.eye(2 * steps), np.zeros((2 * steps, 4 * steps))
    first = np.r_[motion @ rng.uniform(-4, 4, 4), np.zeros(4 * steps - 4)]
    return Problem(
        np.repeat([0, 0, 0, 0.5], 2 * steps),
        np.block(
            [
                [dynamics, -np.kron(each, thrust), no_state.T],
                [no_state, switch, -switch],
                [no_state, -switch, 0.5 * switch],
            ]
        ),
        hessian=np.diag(np.repeat([1, 1, 0.2, 0], 2 * steps)),
        lower=np.repeat([-50, -50, 0, 0], 2 * steps),
        upper=np.repeat([50, 50, 1, 1], 2 * steps),
        row_lower=np.r_[first, np.full(4 * steps, -np.inf)],
        row_upper=np.r_[first, np.zeros(4 * steps)],
        integers=range(6 * steps, 8 * steps),
    )


def main() -> None:
    limit, everything = float(sys.argv[1]) if sys.argv[1:] else 60.0, []
    for family, sizes in (
        (portfolio, (15, 20, 25)),
        (least_squares, (10, 15, 20)),
        (hybrid_control, (10, 20, 30)),
    ):
        for seed, size in enumerate(sizes * 2):
            problem = family(size, seed)
            ours, theirs = run_qpsolve(problem, limit, []), run_scip(problem, limit)
            both = ours.status == theirs.status == "optimal"
            assert not both or math.isclose(ours.objective, theirs.objective, rel_tol=1e-5), (ours, theirs)
            everything.append((ours.seconds, theirs.seconds))
            cells = (f"{run.seconds:9.3f} {run.status:11}{run.objective:14.7f}" for run in (ours, theirs))
            print(f"{family.__name__:15}{size:4}", *cells, flush=True)
    our_mean, their_mean = (shifted_mean(seconds, SHIFT) for seconds in zip(*everything, strict=True))
    print(f"mean {our_mean:.3f} s, SCIP {their_mean:.3f} s: {our_mean / their_mean:.2f}x")


if __name__ == "__main__":
    main()
