"""The state of the dual simplex method, kept so that trials can be taken back without a factorization.

While it is kept the factors are frozen, and a trial that would need new ones ends as if at its iteration
limit.
"""

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.lu.product_form import ProductForm
from qpsolve.model.states import BASIC
from qpsolve.sparse.basis.refactorization import NOT_DUE
from qpsolve.sparse.dual.simplex import DualSimplex

COPY_WORK = 2  # for each variable and row


class Backup:
    def __init__(self, dual: DualSimplex) -> None:
        self.dual = dual
        self.basis = dual.basis
        self.basis.lu.trials = ProductForm()
        size, m = self.basis.size, self.basis.m

        # By variable
        self.lower, self.upper = floats(size), floats(size)
        self.gradient = floats(size)
        self.x = floats(size)
        self.d = floats(size)
        self.state = ints(size)

        # By row
        self.basic = ints(m)
        self.value = floats(m)
        self.weight = floats(m)

        self.objective = 0.0
        self.altered = False
        self.is_distorted = False
        self.nonbasic_free = 0

    def save(self) -> None:
        self.dual.bring_up_to_date()
        for j in range(self.basis.size):
            self.lower[j], self.upper[j] = self.basis.lower[j], self.basis.upper[j]
            self.gradient[j] = self.basis.gradient[j]
            self.x[j] = self.basis.x[j]
            self.d[j] = self.basis.d[j]
            self.state[j] = self.basis.state[j]
        for i in range(self.basis.m):
            self.basic[i] = self.basis.basic[i]
            self.value[i] = self.basis.value[i]
            self.weight[i] = self.dual.pricing.weight[i]
        self.objective = self.dual.objective
        self.altered = self.dual.costs.altered
        self.is_distorted = self.dual.costs.is_distorted
        self.nonbasic_free = self.dual.costs.nonbasic_free
        self.basis.lu.is_frozen = True
        self.basis.other_work += COPY_WORK * self.basis.size

    def restore(self) -> None:
        self.basis.lu.trials.clear()
        for j in range(self.basis.size):
            self.basis.lower[j], self.basis.upper[j] = self.lower[j], self.upper[j]
            self.basis.gradient[j] = self.gradient[j]
            self.basis.x[j] = self.x[j]
            self.basis.d[j] = self.d[j]
        for j in range(self.basis.size):
            if self.basis.state[j] != self.state[j] and self.state[j] != BASIC:
                self.basis.assign(j, self.state[j], self.x[j])
        for i in range(self.basis.m):
            j = self.basic[i]
            if self.basis.basic[i] != j:
                self.basis.make_basic(i, j)
            self.basis.low[i], self.basis.high[i] = self.lower[j], self.upper[j]
            self.basis.value[i] = self.value[i]
            self.dual.pricing.weight[i] = self.weight[i]
        self.basis.refactorization_reason = NOT_DUE
        self.dual.objective = self.objective
        self.dual.costs.altered = self.altered
        self.dual.costs.is_distorted = self.is_distorted
        self.dual.costs.nonbasic_free = self.nonbasic_free
        self.dual.values_stale = False
        self.dual.duals_stale = False
        self.dual.taboo_rows = 0
        self.dual.moved.clear()
        self.dual.pricing.rescore_all()
        self.basis.other_work += COPY_WORK * (self.basis.size + self.basis.m)

    def release(self) -> None:
        """After `restore`."""
        self.basis.lu.is_frozen = False
