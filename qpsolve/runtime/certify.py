"""Keeps a method going, with ever tighter tolerances, until its answer holds on the unscaled problem."""

from collections.abc import Callable
from dataclasses import replace

from qpsolve.model.optimality import PROMISED, Leniency, primal_residual
from qpsolve.model.problem import Problem
from qpsolve.model.solution import SOLVED, Solution
from qpsolve.options.settings import Settings
from qpsolve.runtime.log import Log

EXACT = 1e-9  # what is aimed for when neither a routine nor tolerances were asked for
TIGHTER_TOLERANCES = (1e-8, 1e-10, 1e-12)  # of the attempts after the first
LOOSENING = 10  # of the feasibility tolerance, after a verdict of infeasibility without a proof
POLISHING_SHARE = 0.5  # of the iterations so far, that may go into improving an acceptable answer
POLISHING_ITERATIONS = 100  # on top of that share, so that a short solve can be polished too

# Continues from where it last stopped, with a feasibility and an optimality tolerance.
Attempt = Callable[[float, float], Solution]


def accepted_residuals(settings: Settings) -> tuple[float, float]:
    """The largest primal and dual residuals of a success."""
    return max(PROMISED, settings.feasibility_tolerance), max(PROMISED, settings.optimality_tolerance)


def leniency_of(settings: Settings) -> Leniency:
    return Leniency(settings.feasibility_tolerance > PROMISED, settings.optimality_tolerance > PROMISED)


def has_own_tolerances(settings: Settings) -> bool:
    if not settings.choices:
        return False
    return any(map(settings.is_chosen, (Settings.feasibility_tolerance, Settings.optimality_tolerance)))


def aims_for_exact(settings: Settings) -> bool:
    return settings.policy.polishes and not has_own_tolerances(settings)


def is_good_enough(solution: Solution, problem: Problem, settings: Settings, exact: bool = True) -> bool:
    if solution.status not in SOLVED:
        return False
    errors = solution.residuals(problem, leniency_of(settings))
    if exact and aims_for_exact(settings):
        return errors.worst <= EXACT
    return errors.within(*accepted_residuals(settings))


def lacks_proof(solution: Solution, problem: Problem, settings: Settings) -> bool:
    if solution.status == "infeasible":
        return solution.farkas is None and solution.detail != "crossed"
    if solution.status != "unbounded" or solution.detail:
        return False
    error = primal_residual(problem, solution.values[: problem.n], leniency_of(settings))
    return solution.ray is None or not error <= accepted_residuals(settings)[0]


def holds(solution: Solution, problem: Problem, settings: Settings) -> bool:
    """Whether it is a verdict on the problem, and passes the check on that verdict."""
    if solution.status in ("infeasible", "unbounded"):
        return not lacks_proof(solution, problem, settings)
    return is_good_enough(solution, problem, settings, exact=False)


def certified(attempt: Attempt, problem: Problem, settings: Settings, log: Log) -> Solution:
    """The limit on polishing is its own, and must not bind whatever runs on the same log afterwards."""
    limit = log.iteration_limit
    try:
        return best_of_attempts(attempt, problem, settings, log)
    finally:
        log.iteration_limit = limit


def best_of_attempts(attempt: Attempt, problem: Problem, settings: Settings, log: Log) -> Solution:
    """The first answer that needs no further attempt, or the best acceptable one, or a numerical error."""
    feasibility, optimality = settings.feasibility_tolerance, settings.optimality_tolerance
    own_tolerances = has_own_tolerances(settings)
    polishing = aims_for_exact(settings)
    best: Solution | None = None  # acceptable, but short of EXACT
    best_error = float("inf")
    previous: Solution | None = None
    for tighter in (*TIGHTER_TOLERANCES, 0.0):  # no attempt follows the last, so its 0 is never used
        solution = attempt(feasibility, optimality)
        if solution.status in SOLVED:
            errors = solution.residuals(problem, leniency_of(settings))
            if errors.within(*accepted_residuals(settings)):
                if errors.worst <= EXACT or not polishing:
                    return solution
                if errors.worst < best_error:
                    best = solution
                    best_error = errors.worst
                enough = int((1 + POLISHING_SHARE) * log.iteration) + POLISHING_ITERATIONS
                log.iteration_limit = min(log.iteration_limit, enough)
        elif best is not None:
            break
        elif (
            solution.status == "iteration_limit"
            and previous is not None
            and not settings.is_chosen(Settings.iteration_limit)
        ):
            solution = previous  # a routine's default limit was not meant for these further attempts
            break
        elif not lacks_proof(solution, problem, settings):
            return solution
        previous = solution
        optimality = min(optimality, tighter)
        if solution.status != "infeasible":
            feasibility = min(feasibility, tighter)
        elif not own_tolerances:  # without a proof, the violation may be only rounding
            feasibility = min(LOOSENING * feasibility, PROMISED)
    if best is not None:
        return replace(best, iterations=log.iteration)
    message = f"the problem looks {solution.status}, but that does not hold up on the unscaled data"
    return replace(solution, status="numerical_error", iterations=log.iteration, detail="", message=message)
