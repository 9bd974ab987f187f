"""Warm over cold solve time after a 1% change of the linear term: python -m benchmarks.warm PATH..."""

import sys
from pathlib import Path

import numpy as np

import qpsolve
from benchmarks.measure import fastest, in_new_process, problem_files


def seconds(problem: qpsolve.Problem, start: qpsolve.Result | None) -> float:
    result = fastest(lambda: qpsolve.solve(problem, None, start), lambda result: result.seconds)
    assert result.success
    return result.seconds


def report(paths: list[Path]) -> None:
    ratios, still = [], 0
    for file in problem_files(paths):
        problem = qpsolve.read(file)
        first = qpsolve.solve(problem)
        steps = qpsolve.solve(problem, None, first).iterations
        changed = problem.replaced(
            c=problem.c * (1 + 0.01 * np.random.default_rng(0).uniform(-1, 1, problem.n))
        )
        ratios.append(seconds(changed, first) / seconds(changed, None))
        still += steps == 0
        print(f"{file.name:20}{ratios[-1]:8.2f}   {steps} steps from its own solution", flush=True)
    faster = sum(ratio < 1 for ratio in ratios)
    print(
        f"No step on {still} of {len(ratios)}. Warm is faster on {faster}; "
        f"median ratio {np.median(ratios):.2f}"
    )


if __name__ == "__main__":
    in_new_process(report, list(map(Path, sys.argv[1:])))
