"""Shortest tours by lazy rows, beside a loop of HiGHS solves that adds the same rows after each.

    python -m benchmarks.tour [--cities 100] [--seeds 5]

Both have one thread and the same relative gap. Times are those of the processor, the function's included.
"""

import argparse
import statistics
import time

import highspy
import numpy as np
from scipy.sparse import csr_array

import qpsolve
from examples.tour import Tour, random_tour

GAP = 1e-6


def by_lazy_rows(tour: Tour) -> float:
    result = qpsolve.solve(tour.problem(), {"Relative Gap": GAP}, lazy=tour.subtour_rows)
    assert result.status == "optimal" and tour.subtour_rows(result.x) is None
    return result.objective


def by_highs(tour: Tour) -> float:
    def add_rows(A: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> None:
        rows = csr_array(A, dtype=float)
        highs.addRows(len(upper), lower, upper, rows.nnz, rows.indptr, rows.indices, rows.data)

    problem, highs = tour.problem(), highspy.Highs()
    for option, value in ("output_flag", False), ("threads", 1), ("mip_rel_gap", GAP):
        highs.setOptionValue(option, value)
    highs.addVars(problem.n, problem.lower, problem.upper)
    highs.changeColsCost(problem.n, problem.integers, problem.c)
    highs.changeColsIntegrality(problem.n, problem.integers, np.ones(problem.n, np.uint8))
    add_rows(problem.A.toarray(), problem.row_lower, problem.row_upper)
    while True:
        highs.run()
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        rows = tour.subtour_rows(np.array(highs.getSolution().col_value))
        if rows is None:
            return highs.getObjectiveValue()
        add_rows(rows[0], np.full(len(rows[2]), -np.inf), rows[2])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cities", type=int, default=100)
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_args()
    by_lazy_rows(random_tour(10))  # so that no time includes the imports
    print("seed      length  qpsolve (s)  HiGHS loop (s)")
    ratios = []
    for seed in range(arguments.seeds):
        tour, lengths, seconds = random_tour(arguments.cities, seed), [], []
        for method in by_lazy_rows, by_highs:
            began = time.process_time()
            lengths.append(method(tour))
            seconds.append(time.process_time() - began)
        note = "" if abs(lengths[0] - lengths[1]) <= 2 * GAP * lengths[1] else f"  HiGHS has {lengths[1]:.6f}"
        print(f"{seed:4} {lengths[0]:11.6f} {seconds[0]:12.2f} {seconds[1]:15.2f}{note}", flush=True)
        ratios.append(seconds[1] / seconds[0])
    print(f"The loop takes {statistics.geometric_mean(ratios):.1f} times as long (geometric mean).")


if __name__ == "__main__":
    main()
