"""Solve times of qpsolve and its peers on files or folders: python -m benchmarks.solve PATH..."""

import argparse
import math
from pathlib import Path

import qpsolve
from benchmarks.measure import (
    fastest,
    in_new_process,
    is_right,
    is_wrong,
    peak_megabytes,
    problem_files,
    shifted_mean,
)
from benchmarks.profiles import draw_profile
from benchmarks.solvers import PEERS, Run, run_qpsolve

Row = dict[str, tuple[Run, float]]  # each solver's run and peak memory


def measured(solver: str, file: Path, arguments: argparse.Namespace) -> tuple[Run, float]:
    problem = qpsolve.read(file)

    def once() -> Run:
        if solver in PEERS:
            return PEERS[solver](problem, arguments.peer_seconds or arguments.seconds)
        options = arguments.set if solver == "qpsolve" else [*arguments.set, f"Random {solver}"]
        return run_qpsolve(problem, arguments.seconds, options, routine=arguments.routine)

    return fastest(once, lambda run: run.seconds), peak_megabytes()


def is_solved(run: Run, file: Path) -> bool:
    return is_right(run.status, run.objective, file)


def summarize(rows: dict[Path, Row], solvers: list[str], limit: float, shift: float) -> None:
    """An unsolved problem counts as the time limit."""

    def seconds(solver: str, files: list[Path]) -> list[float]:
        return [rows[f][solver][0].seconds if is_solved(rows[f][solver][0], f) else limit for f in files]

    solved = {solver: [f for f in rows if is_solved(rows[f][solver][0], f)] for solver in solvers}
    headings = "solved", "wrong", "points", "iterations", "mean ms", "total s", "peak MB"
    print(f"\n{'':10}" + "".join(f"{heading:>11}" for heading in headings))
    for solver in solvers:
        times = seconds(solver, list(rows))
        runs = {file: row[solver][0] for file, row in rows.items()}
        print(
            f"{solver:10}{len(solved[solver]):7}/{len(rows):<3}"
            f"{sum(is_wrong(run.status, run.objective, file) for file, run in runs.items()):11}"
            f"{sum(math.isfinite(run.objective) for run in runs.values()):11}"
            f"{sum(run.iterations for run in runs.values()):11}"
            f"{1e3 * shifted_mean(times, shift):11.2f}{sum(times):11.2f}"
            f"{max(row[solver][1] for row in rows.values()):11.0f}"
        )
    pairs = [(own, peer) for own in solvers if own not in PEERS for peer in solvers if peer in PEERS]
    for own, peer in pairs:
        subsets = {"all": list(rows)}
        if 0 < len(solved[peer]) < len(rows):
            subsets[f"the {len(solved[peer])} that it solves"] = solved[peer]
        for title, files in subsets.items():
            ours, theirs = seconds(own, files), seconds(peer, files)
            mean = shifted_mean(ours, shift) / shifted_mean(theirs, shift)
            print(f"{own} / {peer} on {title}: mean {mean:.2f}x, total {sum(ours) / sum(theirs):.2f}x")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=["highs"])
    parser.add_argument("--seconds", type=float, default=120, help="time limit of each solve")
    parser.add_argument("--peer-seconds", type=float, help="a shorter limit for the peers that have one")
    parser.add_argument("--shift", type=float, default=0.01, help="of the geometric mean, in seconds")
    parser.add_argument("--seeds", nargs="*", type=int, default=[], help="for further runs of qpsolve")
    parser.add_argument("--routine")
    parser.add_argument("-s", "--set", action="append", default=[], help="an option for qpsolve")
    parser.add_argument("--profile", type=Path, help="a file for the picture of the performance profile")
    arguments = parser.parse_args()
    solvers = ["qpsolve", *(f"seed {seed}" for seed in arguments.seeds), *arguments.peers]
    print(f"{'':14}" + "".join(f"{solver + ' ms':>14}{'itns':>9}{'MB':>6}" for solver in solvers))
    rows: dict[Path, Row] = {}
    for file in problem_files(arguments.paths):
        rows[file] = {solver: in_new_process(measured, solver, file, arguments) for solver in solvers}
        cells = (
            f"{1e3 * run.seconds:13.2f}{' ' if is_solved(run, file) else '!'}"
            f"{run.iterations:9}{megabytes:6.0f}"
            for run, megabytes in rows[file].values()
        )
        print(f"{file.name.split('.')[0]:14}" + "".join(cells), flush=True)
    summarize(rows, solvers, arguments.seconds, arguments.shift)
    if arguments.profile:
        times = {
            solver: [
                row[solver][0].seconds if is_solved(row[solver][0], f) else math.inf
                for f, row in rows.items()
            ]
            for solver in ("qpsolve", *arguments.peers)
        }
        draw_profile(times, arguments.paths[0].name, arguments.profile)


if __name__ == "__main__":
    main()
