"""Why a problem has no solution."""

import numpy as np

from qpsolve.analysis.elastic import Elastic
from qpsolve.analysis.iis import Conflict, Solver
from qpsolve.model.findings import Explanation, sides
from qpsolve.model.proofs import farkas_proof
from qpsolve.model.result import Result


def explain(result: Result, by_dual_method: Solver, by_fastest: Solver) -> Explanation:
    if result.status == "unbounded":
        note = "" if result.ray is not None else "A step exceeded Infinite Step Size; there is no ray."
        return Explanation(note=note)
    if result.status != "infeasible":
        note = "There is nothing to explain: the outcome is neither infeasible nor unbounded."
        return Explanation(note=note)
    problem = result.problem.relaxed()
    crossed = np.flatnonzero(problem.all_lower > problem.all_upper)
    if result.detail == "integrality" and not len(crossed):
        return Explanation(note="Integrality alone is the cause: without it, the constraints can all hold.")
    conflicts = [] if result.farkas is None else [Conflict(problem, result.farkas, by_dual_method)]
    for conflict in conflicts:
        conflict.reduce()
    explanation, elastic = Explanation(), Elastic(problem)
    relaxed = by_fastest(elastic.problem)
    if relaxed.status == "optimal":
        below, above = elastic.violations(relaxed.values)
        explanation.relaxation = sides(problem, below, True) + sides(problem, -above, True)
        # Its multipliers are a second proof, of the worst violations, which may lead to a smaller conflict.
        proof = None if len(crossed) else farkas_proof(problem, relaxed.multipliers[elastic.problem.n :])
        if proof is not None:
            conflicts.append(Conflict(problem, proof, by_dual_method))
            conflicts[-1].reduce()
    if len(crossed):
        both = np.eye(1, problem.n + problem.m, int(crossed[0]))[0]
        explanation.conflict, explanation.irreducible = sides(problem, both) + sides(problem, -both), True
    elif conflicts:
        best = min(conflicts, key=lambda one: (not one.irreducible, not one.is_clear, one.size))
        explanation.conflict, explanation.irreducible = sides(problem, best.proof), best.irreducible
    if len(result.problem.integers):
        explanation.note = "The problem is infeasible even without integrality, which is left out below."
    return explanation
