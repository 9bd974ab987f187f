"""Our LDLᵀ beside QDLDL's on the KKT matrices of QP files: python -m benchmarks.ldl PATH..."""

import sys
from pathlib import Path

import qdldl
import scipy.sparse

import qpsolve
from benchmarks.dense import timed
from benchmarks.measure import in_new_process, problem_files, shifted_mean
from benchmarks.solvers import as_scipy
from qpsolve.model.matrices import sparse
from qpsolve.sparse.barrier.kkt import KKT


def seconds(problem: qpsolve.Problem) -> tuple[float, float]:
    """Of one numeric factorization by each."""
    kkt = KKT(sparse(problem.hessian), sparse(problem.A))
    diagonal = kkt.curvature + kkt.sign
    upper = scipy.sparse.triu(as_scipy(kkt.matrix) + scipy.sparse.diags_array(diagonal), format="csc")
    theirs = qdldl.Solver(upper, upper=True)
    ours, _ = timed(lambda: kkt.ldl.factorize(kkt.matrix.data, diagonal))
    return ours, timed(lambda: theirs.update(upper, upper=True))[0]


def report(paths: list[Path]) -> None:
    ours, theirs = zip(*(seconds(qpsolve.read(file)) for file in problem_files(paths)), strict=True)
    mean = shifted_mean(ours, 0) / shifted_mean(theirs, 0)
    print(f"qpsolve / QDLDL: geometric mean {mean:.2f}x, total {sum(ours) / sum(theirs):.2f}x")


if __name__ == "__main__":
    in_new_process(report, list(map(Path, sys.argv[1:])))
