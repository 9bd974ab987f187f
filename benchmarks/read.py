"""Reading time beside highspy's reader, on uncompressed copies: python -m benchmarks.read [--lp] PATH...

With --lp each problem is first converted to LP format, and must read back the same. With --solve too, highspy
must find the same optimum in both files.
"""

import argparse
import math
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import highspy
import numpy as np
from scipy.sparse import csc_array

import qpsolve
from benchmarks.measure import problem_files, shifted_mean
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.matrices import Matrix, sparse
from qpsolve.text.source import load

REPEATS = 3


def seconds(read: Callable[[], object]) -> float:
    return timeit.timeit(read, timer=time.process_time, number=1)


def quiet_highs() -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    return highs


def read_with_highs(path: Path) -> float:
    highs = quiet_highs()
    return seconds(lambda: highs.readModel(str(path)))


def optimum_of_highs(path: Path) -> tuple[str, float]:
    highs = quiet_highs()
    highs.readModel(str(path))
    highs.run()
    return highs.getModelStatus().name, highs.getObjectiveValue()


def has_same_optimum(one: Path, other: Path) -> bool:
    (status, objective), (other_status, other_objective) = optimum_of_highs(one), optimum_of_highs(other)
    is_close = math.isclose(objective, other_objective, rel_tol=1e-7, abs_tol=1e-7)
    return status == other_status and (is_close or status != "kOptimal")


def for_scipy(matrix: Matrix | None, n: int) -> csc_array:
    held = SparseMatrix.zeros(n, n) if matrix is None else sparse(matrix)
    return csc_array((held.data, held.indices, held.indptr), held.shape)


def is_same(given: qpsolve.Problem, back: qpsolve.Problem) -> bool:
    """To the last bit and in the same order, with each range as two rows."""
    lower, upper = given.row_lower, given.row_upper
    is_range = np.isfinite(lower) & np.isfinite(upper) & (lower != upper)
    source = np.repeat(np.arange(given.m), 1 + is_range)
    second = np.flatnonzero(np.diff(source) == 0) + 1
    lower, upper = lower[source], upper[source]
    upper[second - 1] = np.inf
    lower[second] = -np.inf
    pairs = [
        (given.c, back.c),
        (np.r_[given.lower, lower], back.all_lower),
        (np.r_[given.upper, upper], back.all_upper),
        (np.sort(given.integers), back.integers),
        ([given.constant, given.maximize], [back.constant, back.maximize]),
    ]
    if not all(np.array_equal(*pair) for pair in pairs):
        return False
    rows_differ = (for_scipy(given.A, given.n)[source] != for_scipy(back.A, back.n)).nnz
    return not rows_differ and not (for_scipy(given.hessian, given.n) != for_scipy(back.hessian, back.n)).nnz


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--lp", action="store_true")
    parser.add_argument("--solve", action="store_true")
    arguments = parser.parse_args()
    if arguments.solve and not arguments.lp:
        parser.error("--solve goes with --lp")
    ours, theirs, faults = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        for file in problem_files(arguments.paths):
            copy = original = Path(folder, "given.lp" if ".lp" in file.suffixes else "given.mps")
            original.write_bytes(load(file).text)
            if arguments.lp:
                problem = qpsolve.read(original)
                qpsolve.write(problem, copy := Path(folder, "converted.lp"))
                if not is_same(problem, qpsolve.read(copy)):
                    faults.append(f"{file.name} reads back as another problem")
                if arguments.solve and not has_same_optimum(original, copy):
                    faults.append(f"{file.name} has another optimum in highspy")
            ours.append(min(seconds(partial(qpsolve.read, copy)) for _ in range(REPEATS)))
            theirs.append(min(read_with_highs(copy) for _ in range(REPEATS)))
    mean = shifted_mean(ours, 0) / shifted_mean(theirs, 0)
    ratios = np.divide(ours, theirs)
    print(f"qpsolve {sum(ours):.3f} s, highspy {sum(theirs):.3f} s on {len(ours)} files")
    print(f"qpsolve / highspy: geometric mean {mean:.2f}x, total {sum(ours) / sum(theirs):.2f}x")
    if slower := [mine for mine, ratio in zip(ours, ratios, strict=True) if ratio > 1]:
        print(f"slower on {len(slower)} files, of which the longest takes {1000 * max(slower):.2f} ms")
    if arguments.lp:
        print(*faults, f"{len(faults)} faults in conversion", sep="\n")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
