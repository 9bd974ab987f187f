"""The keys that the final tables print before a state. They are judged on the scaled problem.

    A   an alternative optimum is possible: held, with a zero multiplier
    D   degenerate: not held, but on a bound
    N   not precisely optimal: moving it would improve the objective
    I   infeasible

Where several apply, the last is printed.
"""

import numpy as np

from qpsolve.linalg.arrays import Ints, Mask
from qpsolve.model.optimality import violations
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.model.states import AT_LOWER, AT_UPPER, HELD, SUPERBASIC, off_bounds
from qpsolve.options.settings import Settings

NEGLIGIBLE_MULTIPLIER = 1e-11  # beside the largest one; this much is rounding


def key_codes(problem: Problem, solution: Solution, settings: Settings) -> Ints:
    """The character code of each key, or 0."""
    scales = 1.0 if solution.scales is None else solution.scales
    values = solution.values
    states = solution.states
    multipliers = solution.multipliers * scales * solution.objective_scale
    size = max(1.0, np.abs(multipliers[problem.n :]).max(initial=0.0))
    at_lower, at_upper = states == AT_LOWER, states == AT_UPPER
    held = at_lower | at_upper | (states == HELD)
    distance = np.minimum(np.abs(values - problem.all_lower), np.abs(values - problem.all_upper))

    keys = np.zeros(len(values), np.int32)
    zero = min(settings.optimality_tolerance, NEGLIGIBLE_MULTIPLIER * size)
    keys[held & (np.abs(multipliers) <= zero)] = ord("A")
    keys[off_bounds(states) & (distance <= settings.feasibility_tolerance * scales)] = ord("D")
    if settings.routine.backend == "sparse":
        free_to_move: Mask = (states == HELD) | (states == SUPERBASIC)
        off_its_bound = multipliers * at_upper - multipliers * at_lower  # the objective's rate of fall
        gain = np.where(free_to_move, np.abs(multipliers), off_its_bound)
        keys[gain > settings.optimality_tolerance * size] = ord("N")
    keys[violations(problem, values) > settings.feasibility_tolerance * scales] = ord("I")
    return keys
