"""The first solve of a dense QP in a new process, beside later ones: python -m benchmarks.fresh [N]

The first includes every import that it sets off. Only NumPy and the class `Problem` are loaded before it.
Each figure is the fastest of many processes, since noise only ever adds time.
"""

import subprocess
import sys

PROCESSES = 25
SCRIPT = """
import os, sys, time
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np
import qpsolve

n = int(sys.argv[1])
rng = np.random.default_rng(0)
F, A = rng.normal(size=(2, n, n))
rows = {"A": A, "row_lower": -1, "row_upper": 1, "lower": -1, "upper": 1}
problem = qpsolve.Problem(n * rng.normal(size=n), hessian=F.T @ F + np.eye(n), **rows)
began = time.perf_counter()
qpsolve.solve
importing = time.perf_counter() - began
times = []
for _ in range(4):
    began = time.perf_counter()
    assert qpsolve.solve(problem).success
    times.append(time.perf_counter() - began)
print(importing, importing + times[0], min(times[1:]), int("scipy" in sys.modules))
"""


def main() -> None:
    n = sys.argv[1] if len(sys.argv) > 1 else "200"
    command = [sys.executable, "-c", SCRIPT, n]
    runs = [subprocess.check_output(command).split() for _ in range(PROCESSES)]
    importing, first, later, has_scipy = (min(map(float, column)) for column in zip(*runs, strict=True))
    print(f"n = {n}: first {1e3 * first:.1f} ms, of which {1e3 * importing:.1f} to import qpsolve.solve")
    print(f"later {1e3 * later:.1f} ms; SciPy imported: {bool(has_scipy)}")


if __name__ == "__main__":
    main()
