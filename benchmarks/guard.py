"""Fails on a lost solve, or on more counted work than the baseline has: python -m benchmarks.guard

The baseline names the problems, in sets. A set's work is the geometric mean over its problems, so that one
long search cannot hide or cause a change. No time is measured.
"""

import argparse
import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import qpsolve
from benchmarks.measure import is_right

BASELINE = Path(__file__).with_name("guard.json")
DATA = Path(__file__).parents[2] / "shared" / "data"
MOST_GROWTH = 1.25
SHIFT = 10_000  # units added to every solve, so that a problem that takes almost none has little say
SECONDS = 120  # only ends a run that has gone astray; each problem needs a small fraction of this

Set = dict[str, Any]  # the "folder" of its problems, the "keywords" of their solves, and the "work" by file


def measured_work(problems: Set, data: Path) -> dict[str, float]:
    """Infinite for a problem that is not solved to the status and objective in its folder's expected.csv."""
    work = {}
    for name in problems["work"]:
        file = data / problems["folder"] / name
        result = qpsolve.solve(qpsolve.read(file), {"Time Limit": SECONDS}, **problems["keywords"])
        work[name] = result.work if is_right(result.status, result.objective, file) else math.inf
    return work


def growth(before: dict[str, float], now: dict[str, float]) -> float:
    return geometric_mean((now[name] + SHIFT) / (before[name] + SHIFT) for name in before)


def failures(before: dict[str, float], now: dict[str, float]) -> Iterator[str]:
    if lost := [name for name in now if now[name] == math.inf]:
        yield from (f"{name} is no longer solved" for name in lost)
    elif growth(before, now) >= MOST_GROWTH:
        worst = max(now, key=lambda name: (now[name] + SHIFT) / (before[name] + SHIFT))
        yield f"the work has grown too much, most of all on {worst}: {before[worst]:,} to {now[worst]:,}"


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder that holds the sets' folders")
    parser.add_argument("--baseline", type=Path, default=BASELINE)
    parser.add_argument("--update", action="store_true", help="record today's work, unless a solve is lost")
    flags = parser.parse_args(arguments)
    if not flags.data.is_dir():
        print(f"Skipped: there is no folder {flags.data}.")
        return 0
    sets: dict[str, Set] = json.loads(flags.baseline.read_text())
    has_failed = False
    for title, problems in sets.items():
        before = problems["work"]
        now = problems["work"] = measured_work(problems, flags.data)
        print(
            f"{title:28}{len(now):3} problems, {growth(before, now):5.2f} of the baseline's work", flush=True
        )
        for failure in failures(now if flags.update else before, now):
            print(f"  FAILED: {failure}")
            has_failed = True
    if flags.update and not has_failed:
        flags.baseline.write_text(json.dumps(sets, indent=1) + "\n")
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
