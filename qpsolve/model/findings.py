"""What `explain` and `ranging` add to a result."""

from dataclasses import dataclass
from typing import NamedTuple

from qpsolve.linalg.arrays import Floats
from qpsolve.model.problem import Problem


class Side(NamedTuple):
    """One bound of a variable or a constraint. In a relaxation, it gives way by `amount`."""

    name: str
    kind: str  # "variable" or "constraint"
    side: str  # "lower" or "upper"
    bound: float
    amount: float | None = None


def sides(problem: Problem, signed: Floats, with_amounts: bool = False) -> list[Side]:
    """The constraints and then the variables whose entry is positive (lower) or negative (upper)."""
    names, found = problem.variable_names + problem.constraint_names, []
    for k in sorted(signed.nonzero()[0].tolist(), key=lambda k: k < problem.n):
        side, bounds = ("lower", problem.all_lower) if signed[k] > 0 else ("upper", problem.all_upper)
        amount = abs(float(signed[k])) if with_amounts else None
        kind = "variable" if k < problem.n else "constraint"
        found.append(Side(names[k], kind, side, float(bounds[k]), amount))
    return found


@dataclass
class Explanation:
    """`note` says what there is instead of a conflict, or what limits it."""

    conflict: list[Side] | None = None
    irreducible: bool = False
    relaxation: list[Side] | None = None
    note: str = ""


@dataclass
class Ranging:
    """Rows of [low, high], over which the basis stays optimal. `note` says why there are none.

    `bounds` lists the variables and then the constraints, with NaN for those that no bound holds.
    """

    costs: Floats | None = None
    bounds: Floats | None = None
    note: str = ""
