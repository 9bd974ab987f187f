"""qpsolve against the best of its peers on each large problem: python -m benchmarks.best PATH...

A peer is stopped once it is slower than an earlier one. If none finishes, the limit counts as their time.
"""

import argparse
import math
import multiprocessing
import os
from pathlib import Path
from typing import Any

import qpsolve
from benchmarks.measure import fastest, is_right, peak_megabytes, problem_files, shifted_mean
from benchmarks.profiles import draw_profile
from benchmarks.solvers import PEERS, Run, run_qpsolve

GRACE = 2.0  # seconds beyond its limit, after which a solver is ended from outside


def report(solver: str, file: Path, limit: float, pipe: Any) -> None:
    """In a process of its own."""
    problem = qpsolve.read(file)
    pipe.send("started")

    def once() -> Run:
        return run_qpsolve(problem, limit, []) if solver == "qpsolve" else PEERS[solver](problem, limit)

    pipe.send((fastest(once, lambda run: run.seconds), peak_megabytes()))


def measured(solver: str, file: Path, limit: float) -> tuple[float | None, float]:
    """The seconds of a right answer, and the peak memory."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=report, args=(solver, file, limit, theirs))
    process.start()
    theirs.close()
    ours.recv()
    if ours.poll(limit + GRACE):
        run, megabytes = ours.recv()
        seconds = run.seconds if is_right(run.status, run.objective, file) else None
    else:
        seconds, megabytes = None, peak_megabytes(process.pid)
        process.kill()
    process.join()
    return seconds, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--peers", nargs="+", choices=PEERS, default=["clp", "hipo", "highs"])
    parser.add_argument("--seconds", type=float, default=60, help="qpsolve's time limit")
    parser.add_argument("--peer-seconds", type=float, default=60)
    parser.add_argument("--profile", type=Path, help="a file for the picture of the performance profile")
    arguments = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    solvers = ["qpsolve", *arguments.peers]
    print(f"{'':24}" + "".join(f"{solver + ' s':>11}{'MB':>6}" for solver in solvers))
    ours, best, memory = [], [], []
    times: dict[str, list[float]] = {"qpsolve": [], "the best peer on each": []}
    for file in problem_files(arguments.paths):
        row = [measured("qpsolve", file, arguments.seconds)]
        limit = arguments.peer_seconds
        for peer in arguments.peers:
            row.append(measured(peer, file, limit))
            limit = min(limit, row[-1][0] or limit)
        ours.append(row[0][0] or arguments.seconds)
        best.append(limit)
        for series, runs in zip(times.values(), (row[:1], row[1:]), strict=True):
            series.append(min(seconds or math.inf for seconds, _ in runs))
        memory.append((row[0][1], max(megabytes for _, megabytes in row[1:])))
        cells = (f"{'-' if seconds is None else f'{seconds:.2f}':>11}{mb:6.0f}" for seconds, mb in row)
        print(f"{file.name.split('.')[0][-23:]:24}" + "".join(cells), flush=True)
    mean, theirs = shifted_mean(ours, 1), shifted_mean(best, 1)
    print(f"\nmean {mean:.2f} s against {theirs:.2f} s: {mean / theirs:.2f}x; longest {max(ours):.1f} s")
    peak, their_peak = map(max, zip(*memory, strict=True))
    worst = max(own / other for own, other in memory)
    print(f"peak {peak:.0f} MB against {their_peak:.0f} MB; on one problem at most {worst:.2f}x")
    if arguments.profile:
        draw_profile(times, arguments.paths[0].name, arguments.profile)


if __name__ == "__main__":
    main()
