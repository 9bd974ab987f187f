"""Conflicts, confirmed by HiGHS and beside its own: python -m benchmarks.conflicts PATH..."""

import sys
import time
from pathlib import Path

import highspy
import numpy as np

import qpsolve
from benchmarks.measure import problem_files
from benchmarks.solvers import highs_model
from qpsolve.model.findings import Side
from qpsolve.model.matrices import sparse

LIMIT, PEER_LIMIT = 60.0, 10.0


class Undecided(Exception):
    """HiGHS has no verdict."""


def is_feasible(problem: qpsolve.Problem, members: list[Side]) -> bool:
    """By HiGHS, with all other bounds dropped."""
    keys = [("variable", name) for name in problem.variable_names]
    place = {
        key: k for k, key in enumerate(keys + [("constraint", name) for name in problem.constraint_names])
    }
    bounds = {"lower": np.full(len(place), -np.inf), "upper": np.full(len(place), np.inf)}
    for member in members:
        bounds[member.side][place[member.kind, member.name]] = member.bound
    kept = np.isfinite(bounds["lower"]) | np.isfinite(bounds["upper"]) | (np.arange(len(place)) < problem.n)
    part = qpsolve.Problem(None, sparse(problem.A).submatrix(kept[problem.n :], kept[: problem.n]))
    highs = highs_model(part.replaced(all_lower=bounds["lower"][kept], all_upper=bounds["upper"][kept]))
    highs.run()
    status = highs.getModelStatus()
    if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible):
        raise Undecided(status)
    return status == highspy.HighsModelStatus.kOptimal


def is_irreducible_conflict(problem: qpsolve.Problem, members: list[Side]) -> bool:
    fewer = (members[:k] + members[k + 1 :] for k in range(len(members)))
    return not is_feasible(problem, members) and all(is_feasible(problem, rest) for rest in fewer)


def highs_conflict(problem: qpsolve.Problem) -> tuple[int, float]:
    highs, began = highs_model(problem), time.perf_counter()
    highs.setOptionValue("iis_strategy", 6)  # from an elastic LP, then made irreducible
    highs.setOptionValue("iis_time_limit", PEER_LIMIT)
    found = highs.getIis()[1]
    free = int(highspy.IisBoundStatus.kIisBoundStatusFree)
    return len(found.row_index_) + sum(
        int(bound) > free for bound in found.col_bound_
    ), time.perf_counter() - began


def main() -> None:
    print(f"{'':10}{'size':>6}{'seconds':>9}  confirmed{'HiGHS':>7}{'seconds':>9}")
    for file in problem_files(map(Path, sys.argv[1:])):
        problem, began = qpsolve.read(file), time.perf_counter()
        explanation = qpsolve.solve(problem, {"Time Limit": LIMIT}, explain=True).explanation
        seconds, (size, peer_seconds) = time.perf_counter() - began, highs_conflict(problem)
        try:
            confirmed = explanation.irreducible and is_irreducible_conflict(problem, explanation.conflict)
        except Undecided:
            confirmed = None
        ours = f"{len(explanation.conflict):6}{seconds:9.2f}  {confirmed!s:9}"
        print(f"{file.name.split('.')[0]:10}{ours}{size:7}{peer_seconds:9.2f}", flush=True)


if __name__ == "__main__":
    main()
