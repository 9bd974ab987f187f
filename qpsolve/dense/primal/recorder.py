"""The primal method's state as the log shows it: sizes, norms, condition estimates, and snapshots."""

import math

import cython
import numpy as np

from qpsolve.dense.log import DenseLog
from qpsolve.dense.primal.pricing import Pricing
from qpsolve.dense.primal.violations import Violations
from qpsolve.dense.primal.working_set import WorkingSet
from qpsolve.runtime.events import Snapshot


class Recorder:
    def __init__(self, working: WorkingSet, violations: Violations, pricing: Pricing, log: DenseLog) -> None:
        self.working = working
        self.violations = violations
        self.pricing = pricing
        self.log = log

    def write(self, value: float, is_objective: bool) -> None:
        """Complete the record whose step the method has noted in the log."""
        self.describe_working_set()
        self.log.write(self.violations.count, value, is_objective)
        if self.log.detailed:
            with cython.gil:
                self.log.announce(self.snapshot(is_objective))

    def describe_working_set(self) -> None:
        """Note its sizes, and those of the gradient, in the log."""
        total = 0.0
        for p in range(self.working.nfree):
            total += self.pricing.gradient[self.working.free[p]] ** 2
        self.log.free_norm = math.sqrt(total)
        self.log.reduced_norm = self.pricing.reduced_norm
        self.log.bounds = self.working.n - self.working.nfree
        self.log.general = self.working.general
        self.log.artificial = self.working.nz - self.working.moving
        self.log.moving = self.working.moving
        self.log.cond_t = self.working.kernels.diagonal_ratio(self.working.T, self.working.general)
        self.log.cond_r = self.working.factor.condition()

    def snapshot(self, is_objective: bool) -> Snapshot:
        working = self.working
        multipliers = np.zeros(working.n + working.m)
        working.multipliers(self.pricing.gradient, multipliers)
        return Snapshot(
            values=np.array(working.values),
            multipliers=multipliers,
            states=np.array(working.state),
            sides=np.array(self.violations.side),
            is_objective=is_objective,
            t_diagonal=np.diagonal(working.T)[: working.general].copy(),
            r_diagonal=working.factor.diagonal(),
        )
