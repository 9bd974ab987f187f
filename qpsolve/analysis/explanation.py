"""Why a problem has no solution: an IIS, and the relaxation of the bounds with the minimum sum."""

import numpy as np

from qpsolve.analysis.elastic import Elastic
from qpsolve.analysis.iis import DeletionFilter, Solver
from qpsolve.model.findings import Explanation, sides
from qpsolve.model.pieces import disjunction_counts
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
    kinds = ", ".join(
        ["integrality"] * bool(len(result.problem.integers)) + [*disjunction_counts(result.problem)]
    )
    if result.detail == "integrality" and not len(crossed) and result.problem.has_disjunctions:
        note = f"The discrete conditions ({kinds}) are the cause: without them, the constraints can all hold."
        return Explanation(note=note)
    if result.detail == "integrality" and not len(crossed):
        return Explanation(note="Integrality alone is the cause: without it, the constraints can all hold.")
    candidates = []
    if result.farkas is not None:
        candidates.append(DeletionFilter(problem, result.farkas, by_dual_method).run())
    explanation = Explanation()
    elastic = Elastic(problem)
    relaxed = by_fastest(elastic.problem)
    if relaxed.status == "optimal":
        below, above = elastic.violations(relaxed.values)
        explanation.relaxation = [
            *sides(problem, below, with_amounts=True),
            *sides(problem, -above, with_amounts=True),
        ]
        # Its multipliers are a second proof, of the worst violations, which may lead to a smaller IIS.
        proof = None if len(crossed) else farkas_proof(problem, relaxed.multipliers[elastic.problem.n :])
        if proof is not None:
            candidates.append(DeletionFilter(problem, proof, by_dual_method).run())
    if len(crossed):  # one such pair of bounds is an IIS
        unit = np.zeros(problem.n + problem.m)
        unit[crossed[0]] = 1.0
        explanation.conflict = sides(problem, unit) + sides(problem, -unit)
        explanation.irreducible = True
    elif candidates:
        best = min(candidates, key=lambda iis: (not iis.irreducible, not iis.is_clearly_infeasible, iis.size))
        explanation.conflict = sides(problem, best.proof)
        explanation.irreducible = best.irreducible
    if result.problem.has_disjunctions:
        explanation.note = f"The problem is infeasible even without its discrete conditions ({kinds})."
    elif len(result.problem.integers):
        explanation.note = "The problem is infeasible even without integrality, which is left out below."
    return explanation
