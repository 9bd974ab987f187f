"""The heuristic that takes the place of one-opt when the Hessian has integer variables."""

import numpy as np

from qpsolve.mip import parameters
from qpsolve.mip.heuristics.searches import OneOpt
from qpsolve.mip.quadratic.descent import Descent
from qpsolve.model.matrices import sparse


class TwoOpt(OneOpt):
    name = "two-opt"

    def is_ready(self) -> bool:
        return self.context.best is not None

    def run(self) -> None:
        context, problem = self.context, self.context.problem
        assert context.best is not None and problem.hessian is not None
        x = context.best.copy()
        x[problem.integers] = np.rint(x[problem.integers])
        descent = Descent(problem, x)
        size = self.kit.size + sparse(problem.hessian).nnz
        steps = descent.run(min(parameters.TWO_OPT_PASSES * size, parameters.LONGEST_TWO_OPT))
        context.other_work += descent.work
        context.shared.control.clock.work += descent.work
        if steps:
            context.offer(x)
