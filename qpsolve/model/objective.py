"""The value, gradient and curvature of  constant + cᵀx + q(x),  plainly and with all their digits.

The quadratic term q is ½ xᵀHx for a `hessian` H, or ½‖b - Fx‖² for a `factor` F and `observations` b.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.compensated import compensated_dot, compensated_product
from qpsolve.model.matrices import Matrix, sparse

CANCELLATION = 1e-6  # an objective this small beside its terms is summed again, in compensated arithmetic
LARGEST_TERMS = 1e290  # ... which would overflow beyond this


class Objective:
    """The part of a `Problem` that evaluates its objective."""

    constant: float
    c: Floats
    hessian: Matrix | None
    factor: Matrix | None
    observations: Floats | None

    def misfit(self, x: Floats) -> Floats:
        """Fx - b"""
        assert self.factor is not None
        return self.factor @ x if self.observations is None else self.factor @ x - self.observations

    def objective(self, x: Floats) -> float:
        if self.factor is not None:
            return float(self.constant + self.c @ x + np.square(self.misfit(x)).sum() / 2)
        quadratic = 0.0 if self.hessian is None else x @ (self.hessian @ x) / 2
        return float(self.constant + self.c @ x + quadratic)

    def accurate_objective(self, x: Floats) -> float:
        """The same, with all its digits even where huge terms cancel. It costs more."""
        value = self.objective(x)
        terms = abs(self.constant) + np.abs(x) @ self.gradient_terms(x)
        if not CANCELLATION * terms > abs(value) or not terms < LARGEST_TERMS:
            return value
        if self.factor is not None:
            misfit = self.accurate_misfit(x)
            return compensated_dot(
                self.constant, np.concatenate((self.c, misfit / 2)), np.concatenate((x, misfit))
            )
        if self.hessian is None:
            return compensated_dot(self.constant, self.c, x)
        high, low = compensated_product(sparse(self.hessian), x)
        return compensated_dot(self.constant, np.concatenate((self.c, high / 2, low / 2)), np.tile(x, 3))

    def accurate_misfit(self, x: Floats) -> Floats:
        assert self.factor is not None
        high, low = compensated_product(sparse(self.factor), x)
        return (high if self.observations is None else high - self.observations) + low

    def accurate_gradient(self, x: Floats) -> Floats:
        if self.factor is not None:
            high, low = compensated_product(sparse(self.factor.T), self.accurate_misfit(x))
        elif self.hessian is not None:
            high, low = compensated_product(sparse(self.hessian), x)
        else:
            return self.c
        return self.c + high + low

    def gradient(self, x: Floats) -> Floats:
        if self.factor is not None:
            return self.c + self.misfit(x) @ self.factor
        return self.c if self.hessian is None else self.c + self.hessian @ x

    def gradient_terms(self, x: Floats) -> Floats:
        """The size of what is summed in the gradient, against which its rounding is judged."""
        if self.factor is not None:
            sizes = abs(self.factor)
            observed = 0.0 if self.observations is None else np.abs(self.observations)
            return np.abs(self.c) + (sizes @ np.abs(x) + observed) @ sizes
        return np.abs(self.c) if self.hessian is None else np.abs(self.c) + abs(self.hessian) @ np.abs(x)

    def curvature(self, direction: Floats) -> tuple[float, float]:
        """dᵀHd, and the size of its terms."""
        size = np.abs(direction)
        if self.factor is not None:
            return np.square(self.factor @ direction).sum(), np.square(abs(self.factor) @ size).sum()
        if self.hessian is None:
            return 0.0, 0.0
        high, low = compensated_product(sparse(self.hessian), direction)
        return float(direction @ (high + low)), float(size @ (abs(self.hessian) @ size))
