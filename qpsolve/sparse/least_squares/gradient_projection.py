"""Minimize cᵀx + ½‖Fx - b‖² within bounds, by products with F alone, after Moré and Toraldo's GPCG (1991).

An iteration is a projected search along the scaled steepest descent, which chooses a face of the box, and
then one along what conjugate gradients find on that face. Both are preconditioned by the diagonal of FᵀF.

Data whose entries lie at random has a nearly dense factor under any ordering, but is usually well
conditioned. Ill-conditioned data, on which this method gives up, usually has a structure that factors well.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints
from qpsolve.linalg.thresholds import EPS
from qpsolve.model.guess import Guess
from qpsolve.model.matrices import sparse, squared_column_norms
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.model.states import AT_LOWER, AT_UPPER, FIXED, SUPERBASIC
from qpsolve.runtime.control import Control

TOLERANCE = 1e-14  # of the gradient's terms; far below the final check's, so that x is accurate too
MOST_PRODUCTS = 4000  # with F or Fᵀ, after which a factorization is the better bet
SUFFICIENT_DECREASE = 0.01  # of what the slope promises
MOST_HALVINGS = 40
ON_A_NEW_FACE = 0.1  # the fall in the gradient at which conjugate gradients stop
ON_THE_SAME_FACE = 1e-4  # ... and where it is likely to be the last face, since each restart costs


def is_suitable(problem: Problem) -> bool:
    """There are no rows, and cᵀx has a floor, so there is a minimum and no verdict needs a proof."""
    downhill = np.where(problem.c > 0, problem.lower, problem.upper)
    return not problem.m and bool(np.isfinite(downhill[problem.c != 0]).all())


class GradientProjection:
    def __init__(self, problem: Problem, guess: Guess, control: Control) -> None:
        assert problem.factor is not None
        self.problem = problem
        self.control = control
        self.F = sparse(problem.factor)
        self.iterations = guess.iterations
        self.products = 0
        squares = squared_column_norms(self.F)
        self.weights = np.divide(1.0, squares, out=np.zeros(problem.n), where=squares > 0)
        # A variable without data goes where its cost sends it, and its weight of 0 keeps it there.
        downhill = np.where(problem.c > 0, problem.lower, problem.upper)
        is_linear = (squares == 0) & (problem.c != 0)
        self.x = np.where(is_linear, downhill, np.clip(guess.x, problem.lower, problem.upper))
        self.gradient = problem.gradient(self.x)

    def solve(self, iteration_limit: int) -> Solution | None:
        """None if it gives up."""
        lower, upper = self.problem.lower, self.problem.upper
        last_face = None
        while not self.has_converged():
            if self.control.reason_to_stop():
                return self.solution(self.control.stopped_status)
            if self.iterations >= iteration_limit:
                return self.solution("iteration_limit")
            if self.products >= MOST_PRODUCTS or not self.search(self.cauchy_step()):
                return None
            face = (lower < self.x) & (self.x < upper)
            is_same = last_face is not None and np.array_equal(face, last_face)
            fall = ON_THE_SAME_FACE if is_same else ON_A_NEW_FACE
            self.search(self.conjugate_gradients(self.weights * face, fall))
            last_face = face
            self.iterations += 1
        return self.solution("optimal")

    def count(self, products: int) -> None:
        self.products += products
        self.control.clock.work += products * (self.F.nnz + self.F.rows + self.F.columns)

    def projected_gradient(self) -> Floats:
        is_blocked = np.where(self.gradient > 0, self.x <= self.problem.lower, self.x >= self.problem.upper)
        return np.where(is_blocked, 0.0, self.gradient)

    def has_converged(self) -> bool:
        """The mean stands in for terms that vanish, as where x and b are both zero."""
        self.count(2)
        scales = np.sqrt(self.weights)
        terms = self.problem.gradient_terms(self.x) * scales
        return bool((np.abs(self.projected_gradient()) * scales <= TOLERANCE * (terms + terms.mean())).all())

    def cauchy_step(self) -> Floats:
        """To the minimum along the scaled steepest descent, were there no bounds ahead."""
        self.count(1)
        direction = -self.weights * self.projected_gradient()
        curvature = np.square(self.F @ direction).sum()
        return direction * (-(self.gradient @ direction) / curvature if curvature > 0 else 1.0)

    def conjugate_gradients(self, weights: Floats, fall: float) -> Floats:
        """A step of the variables that have a weight."""
        step = np.zeros(self.problem.n)
        residual = -self.gradient
        direction = weights * residual
        size = residual @ direction
        target = fall**2 * size
        while size > target and self.products < MOST_PRODUCTS and not self.control.reason_to_stop():
            self.count(2)
            image = self.F @ direction
            curvature = image @ image
            if not curvature > EPS * size:  # flat, as dependent columns can make it: only a bound ends it
                return step if step.any() else direction
            step += size / curvature * direction
            residual -= size / curvature * (image @ self.F)
            scaled = weights * residual
            size, last_size = residual @ scaled, size
            direction = scaled + size / last_size * direction
        return step

    def search(self, direction: Floats) -> bool:
        """Backtrack along the direction's projection into the bounds. Return whether x has moved."""
        for halvings in range(MOST_HALVINGS):
            x = np.clip(self.x + 0.5**halvings * direction, self.problem.lower, self.problem.upper)
            step = x - self.x
            if not step.any():
                break
            self.count(1)
            slope = self.gradient @ step
            change = slope + np.square(self.F @ step).sum() / 2  # free of the objective's own rounding
            if slope < 0 and change <= SUFFICIENT_DECREASE * slope:
                self.count(2)
                self.x = x
                self.gradient = self.problem.gradient(x)
                return True
        return False

    def solution(self, status: str) -> Solution:
        x, lower, upper = self.x, self.problem.lower, self.problem.upper
        states = np.select([lower == upper, x <= lower, x >= upper], [FIXED, AT_LOWER, AT_UPPER], SUPERBASIC)
        multipliers = self.gradient - self.projected_gradient()
        return Solution(
            status, x, multipliers, as_ints(states), self.iterations, method="gradient projection"
        )
