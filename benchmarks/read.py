"""Reading time beside highspy's reader, on uncompressed copies: python -m benchmarks.read PATH..."""

import sys
import tempfile
import timeit
from pathlib import Path

import highspy

import qpsolve
from benchmarks.measure import problem_files, shifted_mean
from qpsolve.text.source import load


def read_with_highs(path: Path) -> float:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    return timeit.timeit(lambda: highs.readModel(str(path)), number=1)


def main() -> None:
    ours, theirs = [], []
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "problem.mps")
        for file in problem_files(map(Path, sys.argv[1:])):
            copy.write_bytes(load(file).text)
            ours.append(min(timeit.repeat(lambda: qpsolve.read(copy), number=1, repeat=5)))
            theirs.append(min(read_with_highs(copy) for _ in range(5)))
    mean = shifted_mean(ours, 0) / shifted_mean(theirs, 0)
    print(f"qpsolve {sum(ours):.3f} s, highspy {sum(theirs):.3f} s on {len(ours)} files")
    print(f"qpsolve / highspy: geometric mean {mean:.2f}x, total {sum(ours) / sum(theirs):.2f}x")


if __name__ == "__main__":
    main()
