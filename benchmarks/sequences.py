"""Steps of model-predictive control, beside DAQP and PIQP: python -m benchmarks.sequences FOLDER

Each NAME.npz has H, perhaps A, and a row for each step in g, lb, ub, lbA, ubA and obj_opt. A step is an
update and a solve, and reading x. The solvers take turns, and the fastest pass through the sequence counts.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse

import qpsolve
from benchmarks.measure import in_new_process

PASSES = 15
ONE_OFF_CALLS = 200
Steps = Callable[[], list[Any]]  # makes every step, and returns each x


class Sequence(NamedTuple):
    H: Any
    A: Any
    steps: list[dict[str, Any]]  # the keywords of `update`
    optima: Any


def load(file: Path, is_sparse: bool) -> Sequence:
    data = dict(np.load(file))
    H = data["H"]
    A = data.get("A", np.zeros((0, len(H))))
    names = {"c": "g", "lower": "lb", "upper": "ub", "row_lower": "lbA", "row_upper": "ubA"}
    steps = [
        {keyword: data[name][k].copy() for keyword, name in names.items() if name in data}
        for k in range(len(data["g"]))
    ]
    if is_sparse:
        H, A = scipy.sparse.csc_matrix(H), scipy.sparse.csc_matrix(A)
    return Sequence(H, A, steps, data["obj_opt"])


def qpsolve_steps(sequence: Sequence) -> Steps:
    solver = qpsolve.Solver(qpsolve.Problem(hessian=sequence.H, A=sequence.A, **sequence.steps[0]))
    solver.solve()
    names = "c", "lower", "upper", "row_lower", "row_upper"
    steps = [tuple(map(step.get, names)) for step in sequence.steps]

    def run() -> list[Any]:
        points = []
        for c, lower, upper, row_lower, row_upper in steps:
            solver.update(c=c, lower=lower, upper=upper, row_lower=row_lower, row_upper=row_upper)
            points.append(solver.solve().x)
        return points

    return run


def stacked(step: dict[str, Any]) -> tuple[Any, Any, Any]:
    lower = np.concatenate((step["lower"], step.get("row_lower", ())))
    upper = np.concatenate((step["upper"], step.get("row_upper", ())))
    return step["c"], lower, upper


def daqp_steps(sequence: Sequence) -> Steps:
    import daqp

    steps = list(map(stacked, sequence.steps))
    model = daqp.Model()
    model.setup(sequence.H, steps[0][0], sequence.A, steps[0][2], steps[0][1])
    model.solve()

    def run() -> list[Any]:
        points = []
        for c, lower, upper in steps:
            model.update(f=c, bupper=upper, blower=lower)
            points.append(model.solve()[0])
        return points

    return run


def piqp_steps(sequence: Sequence) -> Steps:
    """With its default tolerances. The rows must be equalities."""
    import piqp

    first = sequence.steps[0]
    solver = piqp.SparseSolver()
    solver.setup(
        sequence.H, first["c"], sequence.A, first["row_lower"], x_l=first["lower"], x_u=first["upper"]
    )
    solver.solve()

    def run() -> list[Any]:
        points = []
        for step in sequence.steps:
            solver.update(c=step["c"], b=step["row_lower"], x_l=step["lower"], x_u=step["upper"])
            solver.solve()
            points.append(solver.result.x.copy())
        return points

    return run


def fastest_of_turns(*runs: Callable[[], Any]) -> list[float]:
    best = [np.inf] * len(runs)
    for _ in range(PASSES):
        for k, run in enumerate(runs):
            began = time.perf_counter()
            run()
            best[k] = min(best[k], time.perf_counter() - began)
    return best


def right_objectives(sequence: Sequence, points: list[Any]) -> int:
    values = [
        x @ (sequence.H @ x) / 2 + step["c"] @ x for x, step in zip(points, sequence.steps, strict=True)
    ]
    return int(np.isclose(values, sequence.optima, rtol=1e-6, atol=1e-8).sum())


def one_off(sequence: Sequence) -> list[float]:
    import daqp

    first = sequence.steps[0]
    c, lower, upper = stacked(first)

    def ours() -> None:
        for _ in range(ONE_OFF_CALLS):
            qpsolve.solve(qpsolve.Problem(hessian=sequence.H, A=sequence.A, **first)).x  # noqa: B018

    def theirs() -> None:
        for _ in range(ONE_OFF_CALLS):
            daqp.solve(sequence.H, c, sequence.A, upper, lower)

    return [seconds / ONE_OFF_CALLS for seconds in fastest_of_turns(ours, theirs)]


def report(folder: Path) -> None:
    print(f"{'':18}{'right':>10}{'qpsolve µs':>12}{'peer µs':>10}{'ratio':>7}")
    for name, peer, peer_steps in (
        ("diesel", "DAQP", daqp_steps),
        ("crane", "DAQP", daqp_steps),
        ("chain80", "DAQP", daqp_steps),
        ("banded", "PIQP", piqp_steps),
    ):
        sequence = load(folder / f"{name}.npz", is_sparse=peer == "PIQP")
        run, count = qpsolve_steps(sequence), len(sequence.steps)
        right = f"{right_objectives(sequence, run())}/{count}"
        ours, theirs = (1e6 * seconds / count for seconds in fastest_of_turns(run, peer_steps(sequence)))
        print(f"{name:18}{right:>10}{ours:12.1f}{theirs:10.1f}{ours / theirs:7.2f}  {peer}", flush=True)
    ours, theirs = one_off(load(folder / "diesel.npz", is_sparse=False))
    print(f"{'diesel, one-off':28}{1e6 * ours:12.1f}{1e6 * theirs:10.1f}{ours / theirs:7.2f}  DAQP")


if __name__ == "__main__":
    in_new_process(report, Path(sys.argv[1]))
