"""What a batch costs beyond its solves, and what a second process gains: python -m benchmarks.batch"""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import qpsolve
from benchmarks import generate

SMALL, SMALL_COPIES, MEDIUM_COPIES = Path(__file__).parents[1] / "samples" / "diet.mps", 1000, 24
MEDIUM_ROWS, ROUNDS = (10_000, 20_000), 2


def timed(folder: Path, *flags: str) -> tuple[float, float]:
    """The seconds of the whole command, and of the solves in it."""
    summary, began = folder / "summary.json", time.perf_counter()
    command = [sys.executable, "-m", "qpsolve", "batch", str(folder), "--json", str(summary), *flags]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - began, sum(
        one["seconds"] for one in json.loads(summary.read_text())["problems"]
    )


def copies(file: Path, count: int, folder: Path) -> Path:
    folder.mkdir()
    for k in range(count):
        shutil.copy(file, folder / f"{k}.mps")
    return folder


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        small = copies(SMALL, SMALL_COPIES, root / "small")
        for flags in [], ["--update"], ["--check"]:
            whole, solving = timed(small, *flags)
            print(
                "batch "
                f"{' '.join(flags):9}{1e3 * (whole - solving) / SMALL_COPIES:.2f} ms a file beyond its solve"
            )
        for rows in MEDIUM_ROWS:
            qpsolve.write(generate.transport(rows), root / "medium.mps")
            medium = copies(root / "medium.mps", MEDIUM_COPIES, root / str(rows))
            rounds = [[timed(medium, "-j", workers)[0] for workers in "12"] for _ in range(ROUNDS)]
            one, two = map(min, zip(*rounds, strict=True))
            print(f"{rows} rows, -j 1: {one:.2f} s, -j 2: {two:.2f} s: {one / two:.2f}x")


if __name__ == "__main__":
    main()
