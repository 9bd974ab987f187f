"""Newton steps from a solution of a convex problem, with the gradient in twice the working precision.

Where the Hessian is nearly singular, a slope that looks like rounding can lead a long way down. No residual
shows that, so the descent is tried: a null-space active-set method, by singular value decompositions.
"""

from dataclasses import replace

import numpy as np

from qpsolve.linalg.arrays import Floats, floats
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.dense.blocked import thin_qr
from qpsolve.linalg.thresholds import EPS
from qpsolve.model.matrices import dense
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, active_bounds, on_bound, optimal_signs
from qpsolve.model.units import objective_sizes, units_of

FLAT_FACTOR = 16 * EPS  # of a factor's largest singular value: what rounding the data leaves
FLAT_HESSIAN = 2 * EPS  # the same for a Hessian's largest eigenvalue
DEPENDENT = 1e-13  # the same for the rows that are held
CANCELLATION = 1e-13  # of its terms: a smaller slope, or rate of change of a row, is rounding
UNSURE = 1e-9  # of its terms: a smaller multiplier may have either sign
PROGRESS = 1e-12  # of the objective: a smaller change is none
BASE_ITERATIONS = 20  # allowed in any problem
ITERATIONS_PER_ITEM = 4  # more for each variable and row, enough to add and release each twice


class Refinement:
    def __init__(self, problem: Problem, start: Solution) -> None:
        self.problem = problem
        self.start = start
        self.n = problem.n
        self.A = dense(problem.A)
        self.scales = variable_scales(problem, start.values[: problem.n])
        self.x = np.clip(start.values[: problem.n], problem.lower, problem.upper)
        self.states = np.where(on_bound(start.states), start.states, BASIC).astype(np.int32)
        self.value = problem.accurate_objective(self.x)
        self.was_released = np.zeros(len(self.states), bool)  # since the objective last fell

    def run(self) -> Solution:
        problem = self.problem
        for _ in range(BASE_ITERATIONS + ITERATIONS_PER_ITEM * len(self.states)):
            checkpoint()
            if not self.step() and not self.release():
                break
        bounds = active_bounds(self.states, problem.all_lower, problem.all_upper)
        values = np.where(on_bound(self.states), bounds, problem.with_rows(self.x))
        multipliers = self.multipliers()
        multipliers[multipliers * optimal_signs(self.states) < 0] = 0.0
        found = replace(self.start, values=values, multipliers=multipliers, states=self.states)
        return replace(found, status="optimal", detail="", message="", ray=None, in_phase_one=False)

    def working_rows(self) -> tuple[Floats, Floats]:
        """The scaled rows that are held, with zeros for the variables that are, and their lengths."""
        held = on_bound(self.states)
        rows = self.A[held[self.n :]] * (self.scales * ~held[: self.n])
        lengths = np.linalg.norm(rows, axis=1)
        lengths[lengths == 0] = 1.0
        return rows / lengths[:, None], lengths

    def null_space(self) -> Floats:
        free = ~on_bound(self.states)[: self.n]
        basis = np.diag(self.scales)[:, free]
        rows = self.working_rows()[0][:, free]
        if not rows.any():
            return basis
        _, sizes, right = np.linalg.svd(rows)
        return basis @ right[(sizes > DEPENDENT).sum() :].T

    def directions(self, Z: Floats, gradient: Floats) -> tuple[Floats, Floats]:
        """The Newton step, and a basis of the directions in which the curvature is only rounding."""
        problem = self.problem
        if problem.factor is None:
            assert problem.hessian is not None
            curvatures, vectors = np.linalg.eigh(Z.T @ dense(problem.hessian) @ Z)
            is_real = curvatures > FLAT_HESSIAN * max(curvatures[-1], 1.0)
            directions = Z @ vectors[:, is_real]
            return -directions @ (gradient @ directions / curvatures[is_real]), Z @ vectors[:, ~is_real]
        images = problem.factor @ Z
        Q, R = thin_qr(images) if len(images) >= Z.shape[1] else (np.eye(len(images)), images)
        left, sizes, right = np.linalg.svd(R, full_matrices=False)
        is_real = sizes > FLAT_FACTOR * max(sizes[0], 1.0)
        directions, sizes = Z @ right[is_real].T, sizes[is_real]
        along = problem.accurate_misfit(self.x) @ Q @ left[:, is_real] + problem.c @ directions / sizes
        return -directions @ (along / sizes), Z @ right[~is_real].T

    def step(self) -> bool:
        """Return whether the objective fell, or a constraint was reached."""
        problem = self.problem
        Z = self.null_space()
        if not Z.size:
            return False
        gradient = problem.accurate_gradient(self.x)
        newton, flat = self.directions(Z, gradient)
        if self.move(newton, 1.0):
            return True
        slopes = gradient @ flat
        terms = (np.abs(gradient) + np.abs(problem.c)) @ np.abs(flat)
        slopes[np.abs(slopes) <= CANCELLATION * terms] = 0.0
        return bool(slopes.any()) and self.move(-flat @ slopes, np.inf)

    def move(self, direction: Floats, longest: float) -> bool:
        """Step as far as the ratio test allows, if the objective falls or a constraint joins at no cost."""
        problem = self.problem
        change = problem.with_rows(direction)
        noise = CANCELLATION * np.concatenate((np.abs(direction), np.abs(self.A) @ np.abs(direction)))
        moves = (np.abs(change) > noise) & ~on_bound(self.states)
        room = np.where(change > 0, problem.all_upper, problem.all_lower) - problem.with_rows(self.x)
        limits = np.divide(room, change, out=np.full(len(room), np.inf), where=moves)
        k = int(limits.argmin())
        length = min(max(limits[k], 0.0), longest)
        if length == np.inf:
            return False
        x = np.clip(self.x + length * direction, problem.lower, problem.upper)
        is_blocked = bool(length < longest)
        if is_blocked and k < self.n:
            x[k] = problem.upper[k] if change[k] > 0 else problem.lower[k]
        value = problem.accurate_objective(x)
        progress = PROGRESS * abs(self.value)
        if value < self.value - progress:
            self.was_released[:] = False
        elif not (is_blocked and value <= self.value + progress):
            return False
        if is_blocked:
            side = AT_UPPER if change[k] > 0 else AT_LOWER
            self.states[k] = FIXED if problem.all_lower[k] == problem.all_upper[k] else side
        self.x = x
        self.value = value
        return True

    def multipliers(self) -> Floats:
        held = on_bound(self.states)
        gradient = self.problem.accurate_gradient(self.x)
        rows, lengths = self.working_rows()
        y = floats(self.problem.m)
        if len(rows):
            y[held[self.n :]] = np.linalg.lstsq(rows.T, gradient * self.scales, DEPENDENT)[0] / lengths
        return np.concatenate(((gradient - y @ self.A) * held[: self.n], y))

    def release(self) -> bool:
        """Let go of the constraint whose multiplier is worst, if that is not surely right."""
        terms = self.problem.gradient_terms(self.x) @ self.scales
        sizes = np.concatenate((self.scales, np.abs(self.A) @ self.scales))
        signs = optimal_signs(self.states)
        prices = np.where((signs != 0) & ~self.was_released, signs * self.multipliers() * sizes, np.inf)
        k = int(prices.argmin())
        if prices[k] > UNSURE * terms:
            return False
        self.states[k] = BASIC
        self.was_released[k] = True
        return True


def variable_scales(problem: Problem, x: Floats) -> Floats:
    """They give the Hessian a unit diagonal. The other variables keep their natural sizes beside that."""
    curvatures = objective_sizes(problem)[1]
    scales = units_of(problem).at(x)[: problem.n]
    is_quadratic = curvatures > 0
    if is_quadratic.any():
        own = curvatures[is_quadratic] ** -0.5
        scales *= np.median(own / scales[is_quadratic])
        scales[is_quadratic] = own
    return scales
