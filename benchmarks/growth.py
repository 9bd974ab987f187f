"""Whether reading and printing grow linearly: python -m benchmarks.growth"""

import os
import tempfile
import time
from pathlib import Path

import qpsolve
from benchmarks import generate
from benchmarks.measure import in_new_process, peak_megabytes
from qpsolve.formats.results import write_json

NONZEROS = 1_000_000, 10_000_000


def make(nonzeros: int, path: Path) -> None:
    qpsolve.write(generate.transport(nonzeros // 5), path)


def measured(path: Path) -> str:
    began = time.perf_counter()
    problem = qpsolve.read(path)
    read, megabytes = time.perf_counter(), peak_megabytes()
    with open(os.devnull, "w") as nowhere:
        result = qpsolve.solve(problem, {"Iteration Limit": 0, "Presolve": "No"}, printout=nowhere)
        printed = time.perf_counter()
        write_json(result, nowhere)
    seconds = read - began, printed - read - result.seconds, time.perf_counter() - printed
    return f"{problem.A.nnz:10}{megabytes:9.0f}" + "".join(f"{value:9.2f}" for value in seconds)


def main() -> None:
    print(f"{'nonzeros':>10}{'read MB':>9}{'read s':>9}{'print s':>9}{'JSON s':>9}")
    with tempfile.TemporaryDirectory() as folder:
        for nonzeros in NONZEROS:
            in_new_process(make, nonzeros, Path(folder, "p.mps"))
            print(in_new_process(measured, Path(folder, "p.mps")), flush=True)


if __name__ == "__main__":
    main()
