"""A first point of PuLP's large bin-packing model, and the best in 10 s: python -m benchmarks.packing"""

import tempfile
from pathlib import Path

from pulp.tests.bin_packing_problem import create_bin_packing_problem

import qpsolve
from benchmarks.solvers import PEERS, run_qpsolve

LIMIT = 10.0


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "packing.mps")
        create_bin_packing_problem(50, seed=99).writeMPS(str(file))
        problem = qpsolve.read(file)
    first = run_qpsolve(problem, LIMIT, ["Solution Limit = 1"])
    print(f"{problem.n} binaries; a first point after {first.seconds:.2f} s, with {first.objective:g}")
    print(f"qpsolve {run_qpsolve(problem, LIMIT, []).objective:g}", flush=True)
    for peer in "highs", "scip":
        print(f"{peer:7} {PEERS[peer](problem, LIMIT).objective:g}", flush=True)


if __name__ == "__main__":
    main()
