"""A node solved afresh, with presolve, scaling and the final check, when its relaxation is in doubt."""

from collections.abc import Callable

import numpy as np

from qpsolve.linalg.clock import running_clock
from qpsolve.mip.relaxation.linear import LinearRelaxation
from qpsolve.mip.relaxation.node_lp import NodeLP
from qpsolve.mip.statistics import Effort
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.runtime.stops import INACCURATE, INFEASIBLE, INTERRUPTED, OPTIMAL, STALLED, TIME_LIMIT, UNBOUNDED

STOPS = {
    "optimal": OPTIMAL,
    "infeasible": INFEASIBLE,
    "unbounded": UNBOUNDED,
    "time_limit": TIME_LIMIT,
    "interrupted": INTERRUPTED,
}


class SecondOpinion:
    def __init__(
        self, problem: Problem, node_lp: NodeLP, solve: Callable[[Problem], Solution], effort: Effort
    ) -> None:
        self.problem = problem.relaxed()
        self.domain = node_lp.domain
        self.relaxation = node_lp.relaxation
        self.proof = node_lp.proof
        self.solve = solve
        self.effort = effort
        self.work = 0
        self.is_too_dear: Callable[[], bool] = bool  # then the search is to change its relaxation

    def node_problem(self) -> Problem:
        """An LP's multipliers belong to its own rows, which are scaled and may include cuts."""
        problem = self.problem
        lower, upper = problem.all_lower.copy(), problem.all_upper.copy()
        if isinstance(self.relaxation, LinearRelaxation):
            lower, upper = np.array(self.relaxation.basis.lower), np.array(self.relaxation.basis.upper)
            A = self.relaxation.cuts.all_rows()
            problem = problem.replaced(A=A, m=A.rows, all_lower=lower, all_upper=upper)
        lower[: problem.n], upper[: problem.n] = self.domain.lower, self.domain.upper
        return problem.replaced(all_lower=lower, all_upper=upper)

    def __call__(self) -> int:
        if self.is_too_dear():
            return INACCURATE
        problem = self.node_problem()
        n, began = problem.n, running_clock().work
        solution = self.solve(problem)
        work = running_clock().work - began
        self.work += work
        x = np.clip(np.nan_to_num(solution.values[:n], posinf=0.0, neginf=0.0), problem.lower, problem.upper)
        multipliers = solution.multipliers if solution.farkas is None else solution.farkas
        np.asarray(self.relaxation.x)[:] = x
        np.asarray(self.proof.y)[:] = multipliers[n:]
        self.relaxation.objective = problem.objective(x)
        self.effort.add(1, work, solution.status in STOPS)
        return STOPS.get(solution.status, STALLED)
