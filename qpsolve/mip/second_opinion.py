"""A node solved afresh, with presolve, scaling and the final check, when its relaxation is in doubt."""

from collections.abc import Callable

import numpy as np

from qpsolve.mip.linear_relaxation import LinearRelaxation
from qpsolve.mip.subproblem import Subproblem
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.runtime.stops import INFEASIBLE, INTERRUPTED, OPTIMAL, STALLED, TIME_LIMIT, UNBOUNDED

STOPS = {
    "optimal": OPTIMAL,
    "infeasible": INFEASIBLE,
    "unbounded": UNBOUNDED,
    "time_limit": TIME_LIMIT,
    "interrupted": INTERRUPTED,
}


class SecondOpinion:
    def __init__(
        self, problem: Problem, subproblem: Subproblem, solve: Callable[[Problem], Solution]
    ) -> None:
        self.problem, self.solve = problem.relaxed(), solve
        self.domain, self.relaxation, self.proof = subproblem.domain, subproblem.relaxation, subproblem.proof

    def follow_rows(self) -> None:
        """An LP's multipliers belong to its own rows, which are scaled and may include cuts."""
        if isinstance(self.relaxation, LinearRelaxation):
            basis, n = self.relaxation.basis, self.problem.n
            A, lower, upper = basis.matrix.A, np.array(basis.lower), np.array(basis.upper)
            self.proof.use_rows(A, lower[n:], upper[n:])
            self.problem = self.problem.replaced(A=A, m=A.rows, all_lower=lower, all_upper=upper)

    def __call__(self) -> int:
        problem, n = self.problem, self.problem.n
        lower = np.concatenate((self.domain.lower, problem.row_lower))
        upper = np.concatenate((self.domain.upper, problem.row_upper))
        solution = self.solve(problem.replaced(all_lower=lower, all_upper=upper))
        x = np.clip(np.nan_to_num(solution.values[:n], posinf=0.0, neginf=0.0), lower[:n], upper[:n])
        np.asarray(self.relaxation.x)[:] = x
        np.asarray(self.proof.y)[:] = (solution.multipliers if solution.farkas is None else solution.farkas)[
            n:
        ]
        self.relaxation.objective = problem.objective(x)
        return STOPS.get(solution.status, STALLED)
