"""What the multipliers of a node that is infeasible or cut off say about the rest of the tree.

A `SafeBound` is an inequality in the variables that holds everywhere. The local bounds that make it fail are
a conflict, and if the inequality is short it is propagated as it stands.

Witzig, Berthold and Heinz (2017), Experiments with conflict analysis in mixed integer programming.
"""

import math
from math import inf

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.thresholds import EPS, HUGE
from qpsolve.linalg.vector import WorkVector
from qpsolve.mip.domain.conflict_analysis import ConflictAnalysis
from qpsolve.mip.parameters import LONGEST_PROOF, PROOF_LENGTH_SHARE
from qpsolve.mip.relaxation.safe_bound import SafeBound

SMALLEST_ENTRY = 1e-6  # of a proof, beside its largest


class DualProofs:
    def __init__(self, proof: SafeBound, analysis: ConflictAnalysis) -> None:
        self.proof = proof
        self.analysis = analysis
        self.domain = analysis.domain
        self.longest = LONGEST_PROOF + int(PROOF_LENGTH_SHARE * self.domain.n)
        self.row = WorkVector(self.domain.n)
        self.calls = 0
        self.work = 0
        self.successes = 0

    def learn(self, x: Floats, cutoff: float) -> None:
        """From the multipliers in the proof. Without a cutoff they prove infeasibility."""
        began = self.domain.work + self.proof.work
        self.calls += 1
        self.proof.skips_zeros = False
        surplus: float = self.proof.evaluate(x, 1.0 if cutoff < inf else 0.0, False)
        self.proof.skips_zeros = True
        if cutoff < inf:
            surplus -= cutoff + EPS * (abs(surplus) + abs(cutoff))
        if surplus > 0.0:
            self.explain(x, surplus)
            self.keep_as_row(x, surplus)
        self.work += self.domain.work + self.proof.work - began

    def explain(self, x: Floats, surplus: float) -> None:
        self.analysis.explanation.clear()
        for position in range(self.domain.top):
            bound = self.domain.bound[position]
            if self.domain.latest[bound] == position:
                loss = self.proof.loss_without(bound, x[bound >> 1], True)
                if loss > 0.0:
                    self.analysis.explanation.offer(position, loss)
        self.domain.work += 2 * self.domain.top
        self.analysis.explanation.choose(surplus * (1.0 - EPS * (self.domain.top + 4)))
        self.analysis.learn()

    def keep_as_row(self, x: Floats, surplus: float) -> None:
        """Σ d_j (x_j - base_j) ≤ -surplus, without the terms that cannot tighten or be tightened."""
        largest: float = 0.0
        for j in range(self.domain.n):
            if self.domain.global_lower[j] < self.domain.global_upper[j]:
                largest = max(largest, abs(self.proof.d[j]))
        self.domain.work += 2 * self.domain.n
        if not 1.0 / HUGE < largest < HUGE:
            return
        scale: float = 2.0 ** -math.floor(math.log2(largest))
        self.row.clear()
        limit: float = 0.0
        terms: float = surplus
        for j in range(self.domain.n):
            d = self.proof.d[j]
            is_local: bool = self.domain.latest[2 * j + (1 if d < 0.0 else 0)] >= 0
            is_free: bool = self.domain.global_lower[j] < self.domain.global_upper[j]
            is_kept: bool = abs(d) > SMALLEST_ENTRY * largest and (
                is_local or (is_free and self.domain.integer[j])
            )
            for bound in range(2 * j, 2 * j + 2):
                if self.domain.latest[bound] >= 0:
                    surplus -= self.proof.loss_without(bound, x[j], not is_kept)
            if is_kept:
                if self.row.count == self.longest:
                    return
                self.row.put(j, scale * d)
                limit += d * self.proof.base[j]
                terms += abs(d * self.proof.base[j])
        surplus -= EPS * (self.domain.n + 4) * terms
        if (
            surplus > 0.0
            and self.row.count
            and self.domain.rows.add_proof(self.row, scale * (limit - surplus))
        ):
            self.successes += 1
