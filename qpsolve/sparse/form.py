"""The scaled problem that the sparse methods solve, and the way back to the user's.

(x, s) = scales × (x̄, s̄)        scaled objective = objective_scale × objective
"""

import copy
from functools import cached_property

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.linalg.clock import checkpoint_after
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.guess import Guess
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.proofs import farkas_proof
from qpsolve.model.solution import NO_METHOD, Solution
from qpsolve.model.states import BASIC, HELD, SUPERBASIC
from qpsolve.options.settings import Settings
from qpsolve.runtime.events import Crash, Scaling
from qpsolve.runtime.stops import OPTIMAL, OUTCOMES
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.basis.crash import TriangularCrash
from qpsolve.sparse.log import SparseLog
from qpsolve.sparse.scaling import Scaler

MOST_UPDATES = 5000  # bounds the memory that a huge Factorization Frequency would reserve
UPDATE_MULTIPLIER_UNIT = 1e5  # a Forrest-Tomlin update cannot interchange rows, so it is given more room
LARGEST_SOLUTION_SCALE = 128.0  # Scale Option 2 loosens the feasibility tolerance by up to this factor
LARGE_SOLUTION = 4096.0  # E04NKF's log shows that it leaves a solution in the thousands as it is
PROOF_ROUNDING = 1e-13  # a multiplier this small beside the largest is left out of a proof
LARGEST_SPREAD = 20  # powers of two by which the largest value may exceed the typical size
LARGEST_EXPONENT = 200  # of a typical size, so that scaling by it cannot overflow


class ScaledForm:
    def __init__(self, problem: Problem, settings: Settings, log: SparseLog, rows_only: bool = False) -> None:
        """Cuts need the variables in their own units, and so ask for `rows_only`."""
        n = problem.n
        self.problem = problem  # unscaled; A, H and c are scaled
        self.settings = settings
        self.log = log
        self.A = sparse(problem.A)
        self.H = SparseMatrix.zeros(n, n) if problem.hessian is None else sparse(problem.hessian)
        checkpoint_after(self.A.nnz + self.H.nnz)
        self.scales: Floats = np.ones(n + problem.m)  # of the variables, then of the rows
        self.objective_scale = 1.0
        self.method = NO_METHOD  # the name of the one at work, for its `Solution`
        # Powers of two are exact, which a search among integers needs. E04NKF's log shows other scales.
        self.unrounded = settings.policy.scaling == "unrounded geometric"
        if settings.scale_option:
            self.choose_scales(rows_only)
            self.A = self.A.scaled(1 / self.scales[n:], self.scales[:n])
            if self.H.nnz:
                self.H = self.H.scaled(self.scales[:n] * self.objective_scale, self.scales[:n])
        checkpoint_after(self.A.nnz + self.H.nnz)
        self.c = problem.c * self.scales[:n] * self.objective_scale
        log.objective_scale = self.objective_scale
        log.objective_offset = problem.constant

    def take_costs_and_bounds(self, problem: Problem) -> None:
        """Of a problem with the same matrices. The scales stay."""
        self.problem = problem
        self.c = problem.c * self.scales[: problem.n] * self.objective_scale

    def sibling(self, log: SparseLog) -> "ScaledForm":
        """The same scaled problem for another method, with its own log and basis."""
        other = copy.copy(self)
        vars(other).pop("basis", None)
        other.log = log
        log.objective_scale = self.objective_scale
        log.objective_offset = self.problem.constant
        return other

    def scaled_problem(self) -> Problem:
        problem = self.problem
        lower, upper = problem.all_lower / self.scales, problem.all_upper / self.scales
        return problem.replaced(
            A=self.A, hessian=self.H, c=self.c, constant=0.0, all_lower=lower, all_upper=upper
        )

    @cached_property
    def basis(self) -> Basis:
        scaled = self.scaled_problem()
        cost = np.concatenate((self.c, np.zeros(scaled.m)))
        basis = new_basis(self.A, scaled.all_lower, scaled.all_upper, cost, self.settings, self.log)
        np.asarray(basis.scale)[:] = self.scales
        basis.nonlinear_columns = self.H.indices.max(initial=-1) + 1
        return basis

    def choose_scales(self, rows_only: bool) -> None:
        settings = self.settings
        n = self.problem.n
        scaler = Scaler(self.A)
        if rows_only:
            passes = scaler.rows_only()
        elif self.unrounded:
            passes = scaler.geometric(settings.scale_tolerance)
        elif settings.policy.scaling == "geometric" or settings.is_chosen(Settings.scale_tolerance):
            passes = scaler.geometric_then_columns(settings.scale_tolerance)
        elif self.H.nnz:
            passes = scaler.equilibrate_with(self.H)
        else:
            passes = scaler.equilibrate(settings.scale_tolerance)
        self.scales = scaler.unrounded_scales() if self.unrounded else scaler.scales()
        if settings.scale_option == 2 and not rows_only:
            excess = self.solution_size(self.A) / (LARGE_SOLUTION if self.unrounded else 1.0)
            self.scales *= min(max(excess, 1.0), LARGEST_SOLUTION_SCALE)
        terms = self.problem.c * self.scales[:n]
        if self.H.nnz:
            terms = np.maximum(np.abs(terms), self.H.diagonal() * self.scales[:n] ** 2)
        self.objective_scale = 1 / typical_size(terms)
        if self.log.detailed:
            self.log.announce(Scaling(passes, self.scales, self.A.rows))

    def solution_size(self, A: SparseMatrix) -> float:
        """The size of the right-hand side that comes from variables and rows that cannot be zero."""
        n = self.problem.n
        nearest_zero = np.clip(0.0, self.problem.all_lower, self.problem.all_upper)
        return typical_size((A @ nearest_zero[:n] - nearest_zero[n:]) / self.scales[n:])

    def start_from(self, guess: Guess, slack_basis: bool = False) -> None:
        if slack_basis:
            states = np.repeat(as_ints((HELD, BASIC)), (self.problem.n, self.problem.m))
            self.basis.load(states, np.zeros(len(states)))
            return
        if guess.states is not None:
            self.basis.load(guess.states, self.problem.with_rows(guess.x) / self.scales)
            return
        crash = TriangularCrash(self.basis, guess.hints, self.settings.crash_tolerance)
        self.announce_crash(crash.run(self.settings.crash_option, guess.x / self.scales[: self.problem.n]))

    def announce_crash(self, counts: Crash) -> None:
        if self.log.detailed:
            self.log.announce(counts)

    def start_is_feasible(self) -> bool:
        basis = self.basis
        basis.factorize()
        basis.compute_values()
        value = np.asarray(basis.value)
        excess = np.maximum(basis.low - value, value - basis.high)
        return bool(excess.max(initial=0.0) <= self.settings.feasibility_tolerance)

    def solution(self, stop: int) -> Solution:
        basis = self.basis
        basis.recompute_accurately()
        d = basis.reported_multipliers()
        if stop == OPTIMAL:
            d[np.asarray(basis.state) == SUPERBASIC] *= 0.0  # a product, so that a NaN stays in view
        return self.unscaled(stop, np.asarray(basis.x), d, np.array(basis.state))

    def unscaled(self, stop: int, values: Floats, multipliers: Floats, states: Ints) -> Solution:
        status, detail = OUTCOMES[stop]
        return Solution(
            status,
            self.unscaled_values(values),
            multipliers / (self.scales * self.objective_scale),
            states,
            self.log.iteration,
            detail,
            method=self.method,
            scales=self.scales,
            objective_scale=self.objective_scale,
        )

    def unscaled_values(self, values: Floats) -> Floats:
        """A value that is on its scaled bound comes back exactly on the user's."""
        unscaled = values * self.scales
        if self.unrounded:
            for bounds in self.problem.all_lower, self.problem.all_upper:
                unscaled = np.where(values == bounds / self.scales, bounds, unscaled)
        return unscaled

    def proof_from(self, y: Floats) -> Floats | None:
        return unscaled_proof(self.problem, y, self.scales)


def unscaled_proof(problem: Problem, y: Floats, scales: Floats) -> Floats | None:
    """A checked proof of infeasibility from row multipliers of the scaled problem."""
    y[np.abs(y) <= PROOF_ROUNDING * np.abs(y).max(initial=0.0)] = 0.0
    return farkas_proof(problem, y / scales[problem.n :])


def new_basis(
    A: SparseMatrix,
    lower: Floats,
    upper: Floats,
    cost: Floats,
    settings: Settings,
    log: SparseLog,
    spare_entries: int = 0,
) -> Basis:
    updates = min(settings.factorization_frequency, MOST_UPDATES)
    basis = Basis(A, lower, upper, cost, updates, log, spare_entries)
    basis.lu.pivots.largest_multiplier = settings.lu_factor_tolerance
    basis.lu.pivots.singularity_tolerance = settings.lu_singularity_tolerance
    basis.lu.largest_update_multiplier = UPDATE_MULTIPLIER_UNIT * settings.lu_update_tolerance
    return basis


def typical_size(values: Floats) -> float:
    """The power of two nearest to the geometric mean of the nonzeros, but near enough to the largest."""
    exponents = np.log2(np.abs(values[values != 0]))
    if not len(exponents):
        return 1.0
    exponent = round(max(exponents.mean(), exponents.max() - LARGEST_SPREAD))
    return 2.0 ** min(max(exponent, -LARGEST_EXPONENT), LARGEST_EXPONENT)
