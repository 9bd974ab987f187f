# cython: binding=True, annotation_typing=False
"""A result that has passed the final check, and works out its other fields when they are asked for.

Keys, states and the copy of the problem would take many times as long as a small re-solve does.
"""

from dataclasses import fields
from functools import cached_property
from time import perf_counter
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from qpsolve.dispatch.conclude import clipped, conclude, status_shown, verified
from qpsolve.linalg.arrays import Floats, as_ints
from qpsolve.linalg.clock import Clock
from qpsolve.model.optimality import Residuals
from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.model.solution import DENSE_DUAL, SOLVED, Solution
from qpsolve.model.start import Start
from qpsolve.model.vectors import with_block
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import leniency_of

if TYPE_CHECKING:
    from qpsolve.dense.dual.driver import DualDriver
    from qpsolve.model.factor import FactorRecipe


class Frame(NamedTuple):
    """What many solves have in common. The two problems' costs and bounds are out of date."""

    problem: Problem  # in its own sense
    minimization: Problem
    settings: Settings
    warnings: list[str]
    recipe: "FactorRecipe | None" = None


class Draft:
    """All that a result is made from. Nothing in it is shared with the user, or changes later.

    Arrays are kept as bytes, which are the quickest to copy.
    """

    def __init__(self, frame: Frame, block: bytes, found: Solution | bytes, iterations: int) -> None:
        self.frame = frame
        self.block = block  # the minimization's costs and bounds
        self.found = found  # a solution, or one packed as in `DualDriver.answer`
        self.iterations = iterations

    def problem(self) -> Problem:
        problem = with_block(self.frame.problem, np.frombuffer(self.block).copy())
        return problem.replaced(c=-problem.c) if problem.maximize else problem

    @property
    def solution(self) -> Solution:
        if isinstance(self.found, bytes):
            problem = self.frame.problem
            answer = np.frombuffer(self.found).copy()
            size = problem.n + problem.m
            values, multipliers, states = answer[: 3 * size].reshape(3, size)
            self.found = Solution("optimal", values, multipliers, as_ints(states), self.iterations)
            self.found.method = DENSE_DUAL
            self.found.final_residuals = Residuals(*answer[3 * size :].tolist())
        return self.found

    def multipliers(self) -> Floats:
        """In the problem's own sense."""
        is_flipped = self.frame.problem.maximize and not self.solution.in_phase_one
        return (-self.solution.multipliers if is_flipped else self.solution.multipliers) + 0.0

    def start(self) -> Start:
        x = self.solution.values[: self.frame.problem.n]
        return Start(x, self.solution.states, np.nan_to_num(self.multipliers()))

    def result(self) -> Result:
        problem = self.problem()
        solution = self.solution
        with Clock(), np.errstate(all="ignore"):  # never stopped, whatever solve is running now
            if solution.lacks_basis:
                from qpsolve.sparse.crossover.driver import with_plain_basis

                solution = with_plain_basis(solution, problem)
            return conclude(problem, self.frame.settings, solution)


class DeferredResult(Result):
    """It starts with the fields that `deferred` gives it. A copy or a pickle is a plain `Result`."""

    _draft: Draft

    @cached_property
    def method(self) -> str:  # type: ignore[override]
        return self._draft.solution.method

    @cached_property
    def is_feasible(self) -> bool:
        if not self.success:
            self.complete()
        return super().is_feasible

    def __getattr__(self, name: str) -> Any:
        known = vars(self)
        if name not in FIELDS or "_draft" not in known:
            raise AttributeError(f"'Result' object has no attribute {name!r}")
        draft = self._draft
        if name == "problem":
            known[name] = draft.problem()
        elif name == "values":
            known[name] = draft.solution.values + 0.0
        elif name == "multipliers":
            known[name] = draft.multipliers()
        elif name == "warnings":
            known[name] = list(draft.frame.warnings)
        elif name == "objective" and self.success:
            with np.errstate(all="ignore"):
                known[name] = draft.problem().accurate_objective(draft.solution.values[: len(self.x)])
        else:
            self.complete()
        return known[name]

    def complete(self) -> None:
        known = vars(self)
        if "_draft" in known and "key_codes" not in known:
            known.setdefault("warnings", list(self._draft.frame.warnings))
            for name, value in vars(self._draft.result()).items():
                known.setdefault(name, value)

    def __reduce__(self) -> tuple[Any, ...]:
        self.complete()
        return Result, tuple(getattr(self, name) for name in FIELDS)


new_object = object.__new__
FIELDS = tuple(field.name for field in fields(Result))


def deferred(draft: Draft, known: dict[str, Any]) -> DeferredResult:
    """`known` must hold the status, x, the iterations, and every field that differs from its default."""
    result = new_object(DeferredResult)
    known["_draft"] = draft
    known["recipe"] = draft.frame.recipe
    result.__dict__ = known
    return result


def result_of(solution: Solution, minimization: Problem, frame: Frame, block: bytes) -> DeferredResult:
    """Without integers. The final check is made now."""
    solution = verified(minimization, frame.settings, clipped(solution, minimization, frame.settings))
    if solution.status in SOLVED:
        solution.final_residuals = solution.residuals(minimization, leniency_of(frame.settings))
    known = {
        "status": status_shown(solution.status, minimization),
        "x": solution.values[: minimization.n] + 0.0,
        "iterations": solution.iterations,
        "farkas": solution.farkas,
        "ray": solution.ray,
    }
    return deferred(Draft(frame, block, solution, solution.iterations), known)


def result_of_dual(driver: "DualDriver", frame: Frame, block: bytes, began: float) -> DeferredResult:
    """After `solve_at_once` has succeeded. `began` is by `time.perf_counter`."""
    iterations = driver.log.iteration
    known = {
        "status": "optimal",
        "x": driver.x_array.copy(),
        "iterations": iterations,
        "work": driver.work_of_solve(),
    }
    objective = driver.objective
    if objective == objective:
        known["objective"] = -objective + 0.0 if frame.problem.maximize else objective
    known["seconds"] = perf_counter() - began
    return deferred(Draft(frame, block, driver.answer.tobytes(), iterations), known)
