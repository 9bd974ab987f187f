"""An irreducible conflict, from a proof of infeasibility.

The bounds with a nonzero Farkas multiplier conflict. If their normals have no other dependence, any fewer are
independent and so can all hold (Gleeson and Ryan), and a proof from the dual simplex method is of that kind.
Where that test fails, or a multiplier is too small to trust, the member is dropped and the rest solved.
"""

from collections.abc import Callable

import numpy as np

from qpsolve.analysis.bases import factorized
from qpsolve.linalg.arrays import Floats, Mask, as_ints
from qpsolve.model.matrices import sparse
from qpsolve.model.optimality import priced_bounds
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution

TRUSTED_WEIGHT = 1e-4  # of the largest term in the proof
CLEAR_MARGIN = 1e-7
Solver = Callable[[Problem], Solution]


class Conflict:
    """`proof` always shows that its members conflict: positive for a lower bound, negative for an upper."""

    def __init__(self, problem: Problem, proof: Floats, solve: Solver) -> None:
        self.problem, self.A, self.proof, self.solve = problem, sparse(problem.A), proof, solve
        self.irreducible = False

    @property
    def size(self) -> int:
        return int(np.count_nonzero(self.proof))

    @property
    def is_clear(self) -> bool:
        """Whether it would still be a conflict if every member gave way by a solver's tolerance."""
        bounds, proof = priced_bounds(self.problem, self.proof)
        return bool(proof @ bounds > CLEAR_MARGIN * np.abs(proof).sum())

    def reduce(self) -> None:
        """It stays reducible if a solve gives no verdict, as at the time limit."""
        self.narrow(self.proof != 0)
        needed, unsure = np.zeros(len(self.proof), bool), False
        doubtful = self.doubtful()
        while doubtful:
            k, members = doubtful.pop(), self.proof != 0
            if needed[k]:
                continue
            members[k] = False
            status = self.narrow(members)
            if status in ("time_limit", "interrupted"):
                return
            if status == "infeasible":
                doubtful = self.doubtful()
            else:
                needed[k], unsure = True, unsure or status != "optimal"
        self.irreducible = not unsure

    def parts(self, members: Mask) -> tuple[Mask, Mask]:
        """The members' rows, and the variables in them."""
        rows = members[self.problem.n :]
        return rows, np.bincount(self.A.entry_columns()[rows[self.A.indices]], minlength=self.problem.n) > 0

    def narrow(self, members: Mask) -> str:
        """Solve for these bounds alone, and adopt the proof if they conflict."""
        rows, columns = self.parts(members)
        if not columns.any():  # only empty rows are left
            empty = self.proof * np.concatenate((columns, rows))
            if not priced_bounds(self.problem, empty)[0] @ empty > 0:
                return "optimal"
            self.proof = empty
            return "infeasible"
        kept = np.concatenate((columns, rows))
        lower = np.where(members & (self.proof > 0), self.problem.all_lower, -np.inf)[kept]
        upper = np.where(members & (self.proof < 0), self.problem.all_upper, np.inf)[kept]
        A = self.A.submatrix(rows, columns)
        part = Problem(np.zeros(A.columns), A).replaced(all_lower=lower, all_upper=upper)
        solution = self.solve(part)
        if solution.status != "infeasible":
            return solution.status
        if solution.farkas is None:
            return "numerical_error"
        self.proof = np.zeros(len(kept))
        self.proof[kept] = solution.farkas
        return "infeasible"

    def doubtful(self) -> list[int]:
        """The members that may be superfluous, the likeliest last."""
        n, members = self.problem.n, self.proof != 0
        rows, columns = self.parts(members)
        lengths = np.ones(len(members))
        lengths[n:] = 0.0
        np.maximum.at(lengths, n + self.A.indices, np.abs(self.A.data))
        lengths[lengths == 0] = 1.0
        weights = np.abs(self.proof) * lengths
        free = self.A.scaled(1 / lengths[n:], np.ones(n)).submatrix(rows, columns & ~members[:n])
        basic = factorized(free, as_ints(np.arange(free.columns)), singular=1e-7)[1]
        is_circuit = np.count_nonzero(basic >= free.columns) == 1
        trusted = TRUSTED_WEIGHT * weights.max() if is_circuit else np.inf
        suspects = np.flatnonzero(members & (weights < trusted))
        return suspects[np.argsort(-weights[suspects], kind="stable")].tolist()
