"""How time and memory grow on generated problems: python -m benchmarks.large [FAMILY...]"""

import math
import sys

from benchmarks import generate
from benchmarks.measure import fastest, in_new_process, peak_megabytes
from benchmarks.solvers import PEERS, Run, run_qpsolve

FAMILIES = {"transport": "highs", "planning": "highs", "control": "piqp", "heating": "piqp"}
SIZES = (10_000, 100_000)
LIMIT = 600


def measured(family: str, size: int, solver: str) -> tuple[Run, float, int]:
    problem = getattr(generate, family)(size)
    before = peak_megabytes()
    first = run_qpsolve(problem, LIMIT, []) if solver == "qpsolve" else PEERS[solver](problem, LIMIT)
    megabytes = peak_megabytes() - before

    def again() -> Run:
        return run_qpsolve(problem, LIMIT, []) if solver == "qpsolve" else PEERS[solver](problem, LIMIT)

    return first if first.seconds > 3 else fastest(again, lambda run: run.seconds), megabytes, problem.A.nnz


def main() -> None:
    print(
        f"{'':10}{'size':>8}{'nonzeros':>10}{'seconds':>9}{'itns':>8}{'MB':>6}{'peer':>9}{'itns':>8}{'ratio':>8}"
    )
    for family in sys.argv[1:] or FAMILIES:
        for size in SIZES:
            ours, megabytes, nonzeros = in_new_process(measured, family, size, "qpsolve")
            theirs, _, _ = in_new_process(measured, family, size, FAMILIES[family])
            assert ours.status == "optimal" and math.isclose(ours.objective, theirs.objective, rel_tol=1e-6)
            print(
                f"{family:10}{size:8}{nonzeros:10}{ours.seconds:9.3f}{ours.iterations:8}{megabytes:6.0f}"
                f"{theirs.seconds:9.3f}{theirs.iterations:8}{ours.seconds / theirs.seconds:7.2f}x",
                flush=True,
            )


if __name__ == "__main__":
    main()
