"""An irreducible infeasible subsystem (IIS), from a proof of infeasibility.

The bounds with a nonzero Farkas multiplier are an infeasible subsystem. If their normals have no other
dependence (they are a circuit), any fewer are independent and so can all hold; a proof from the dual simplex
method is of that kind. Where that test fails, or a multiplier is too small to trust, the deletion filter
decides: the member is dropped and the rest solved, and it is needed if they are feasible.

Gleeson and Ryan (1990), "Identifying minimally infeasible subsystems of inequalities".
Chinneck and Dravnieks (1991), "Locating minimal infeasible constraint sets in linear programs".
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
CLEAR_MARGIN = 1e-7  # a solver's feasibility tolerance
CIRCUIT_TOLERANCE = 1e-7  # a smaller pivot counts as a further dependence among the normals

Solver = Callable[[Problem], Solution]


class DeletionFilter:
    """An infeasible subsystem, which `run` reduces. Its members are the bounds in the support of `proof`."""

    def __init__(self, problem: Problem, proof: Floats, solve: Solver) -> None:
        self.problem = problem
        self.A = sparse(problem.A)
        self.proof = proof  # Farkas multipliers: positive for a lower bound, negative for an upper
        self.solve = solve
        self.irreducible = False  # whether every member is known to be needed

    @property
    def size(self) -> int:
        return int(np.count_nonzero(self.proof))

    @property
    def is_clearly_infeasible(self) -> bool:
        """Whether it would still be infeasible if every member gave way by a solver's tolerance."""
        bounds, proof = priced_bounds(self.problem, self.proof)
        return bool(proof @ bounds > CLEAR_MARGIN * np.abs(proof).sum())

    def run(self) -> "DeletionFilter":
        """It stays reducible if a solve gives no verdict, as at the time limit."""
        self.solve_subsystem(self.proof != 0)
        needed = np.zeros(len(self.proof), bool)
        all_decided = True
        doubtful = self.doubtful()
        while doubtful:
            k = doubtful.pop()
            if needed[k]:
                continue
            members = self.proof != 0
            members[k] = False
            status = self.solve_subsystem(members)
            if status in ("time_limit", "interrupted"):
                return self
            if status == "infeasible":
                doubtful = self.doubtful()
            else:
                needed[k] = True
                if status != "optimal":
                    all_decided = False
        self.irreducible = all_decided
        return self

    def rows_and_columns(self, members: Mask) -> tuple[Mask, Mask]:
        """The members' rows, and the variables in them."""
        rows = members[self.problem.n :]
        return rows, np.bincount(self.A.entry_columns()[rows[self.A.indices]], minlength=self.problem.n) > 0

    def solve_subsystem(self, members: Mask) -> str:
        """Return the status of these bounds alone, and adopt the proof if they are infeasible."""
        rows, columns = self.rows_and_columns(members)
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
        subsystem = Problem(np.zeros(A.columns), A).replaced(all_lower=lower, all_upper=upper)
        solution = self.solve(subsystem)
        if solution.status != "infeasible":
            return solution.status
        if solution.farkas is None:
            return "numerical_error"
        self.proof = np.zeros(len(kept))
        self.proof[kept] = solution.farkas
        return "infeasible"

    def doubtful(self) -> list[int]:
        """The members that may be superfluous, the likeliest last."""
        n = self.problem.n
        members = self.proof != 0
        rows, columns = self.rows_and_columns(members)
        lengths = np.ones(len(members))  # of the normals, in the maximum norm
        lengths[n:] = 0.0
        np.maximum.at(lengths, n + self.A.indices, np.abs(self.A.data))
        lengths[lengths == 0] = 1.0
        weights = np.abs(self.proof) * lengths
        # In a circuit, the rows have exactly one dependence on the variables whose bounds are not members.
        free = self.A.scaled(1 / lengths[n:], np.ones(n)).submatrix(rows, columns & ~members[:n])
        basic = factorized(free, as_ints(np.arange(free.columns)), CIRCUIT_TOLERANCE)[1]
        is_circuit = np.count_nonzero(basic >= free.columns) == 1
        trusted = TRUSTED_WEIGHT * weights.max() if is_circuit else np.inf
        suspects = np.flatnonzero(members & (weights < trusted))
        return suspects[np.argsort(-weights[suspects], kind="stable")].tolist()
