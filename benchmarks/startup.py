"""The whole process on a tiny file, beside a highspy script: python -m benchmarks.startup [FILE]"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

SCRIPT = "import sys, highspy; h = highspy.Highs(); h.readModel(sys.argv[1]); h.run()"
REPEATS = 40


def seconds(command: list[str]) -> float:
    began = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - began


def main() -> None:
    file = sys.argv[1] if len(sys.argv) > 1 else "samples/diet.mps"
    commands = [str(Path(sys.executable).with_name("qpsolve")), file], [sys.executable, "-c", SCRIPT, file]
    rounds = [[seconds(command) for command in commands] for _ in range(REPEATS)]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    print(f"qpsolve {1e3 * ours:.0f} ms, highspy {1e3 * theirs:.0f} ms: {ours / theirs:.2f}x")


if __name__ == "__main__":
    main()
