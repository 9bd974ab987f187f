"""How far each cost and each active bound of an LP can move, one at a time, while its basis stays optimal.

A change in a basic variable's cost moves the reduced costs along its row of the tableau, and the range ends
where one of them changes sign. A change in an active bound moves the basic variables along its column, and
the range ends where one of them meets a bound. See Chvátal (1983), "Linear Programming", on sensitivity.
"""

from collections.abc import Callable

import numpy as np

from qpsolve.analysis.bases import factorized
from qpsolve.analysis.ratios import Ratios
from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.lu.factorization import LU
from qpsolve.model.findings import Ranging
from qpsolve.model.matrices import sparse
from qpsolve.model.pieces import disjunction_kinds
from qpsolve.model.result import Result
from qpsolve.model.states import AT_LOWER, AT_UPPER, off_bounds, on_bound
from qpsolve.sparse.scaling import Scaler

CHUNK = 50  # solves between looks at the clock
SCALE_TOLERANCE = 0.9  # scaling ends when a pass leaves more than this of the largest column ratio
STOPPED = "Ranging was stopped before its end."


def ranges(result: Result, must_stop: Callable[[], object]) -> Ranging:
    problem = result.problem
    if problem.has_disjunctions:
        kinds = disjunction_kinds(problem, "and")
        return Ranging(note=f"Ranging does not apply to a problem with {kinds}, only to an LP.")
    if problem.kind != "LP" or len(problem.integers):
        kind = "a problem with integers" if len(problem.integers) else f"this {problem.kind} problem"
        return Ranging(note=f"Ranging does not apply to {kind}, only to an LP.")
    if result.status != "optimal":
        return Ranging(note="Ranging does not apply without an optimal solution.")
    n = problem.n
    scaler = Scaler(sparse(problem.A))
    scaler.equilibrate(SCALE_TOLERANCE)
    scales = scaler.scales()
    A = sparse(problem.A).scaled(1 / scales[n:], scales[:n])
    if (found := basis_of(result, A)) is None:
        if must_stop():
            return Ranging(note=STOPPED)
        return Ranging(note="Ranging needs a basis, and this solution has none; Method = Dual gives one.")
    lu, basic = found
    ranger = Ranger(result, Ratios(A.with_slacks(), lu), basic, scales, must_stop)
    try:
        return Ranging(ranger.of_costs(), ranger.of_bounds())
    except TimeoutError:
        return Ranging(note=STOPPED)


def basis_of(result: Result, A: SparseMatrix) -> tuple[LU, Ints] | None:
    """Slacks that complete the basis must have zero multipliers, or it would be another solution's.

    Off a vertex there are more than m candidates, and the others count as held where they are.
    """
    is_basic = off_bounds(result.state_codes)
    lu, basic = factorized(A, as_ints(np.flatnonzero(is_basic)))
    added_slacks = basic[~is_basic[basic]]
    return None if result.multipliers[added_slacks].any() else (lu, basic)


class Ranger:
    def __init__(
        self, result: Result, ratios: Ratios, basic: Ints, scales: Floats, must_stop: Callable[[], object]
    ) -> None:
        self.result = result
        self.problem = result.problem
        self.ratios = ratios  # on the scaled problem
        self.basic = basic  # the variable or row at each position of the basis
        self.scales = scales  # the units of the variables, then of the rows
        self.must_stop = must_stop
        self.is_basic = np.isin(range(len(scales)), basic)
        self.is_fixed = self.problem.all_lower == self.problem.all_upper
        self.at_lower, self.at_upper = result.state_codes == AT_LOWER, result.state_codes == AT_UPPER

    def steps(self, test: Callable[..., None], chosen: Mask, *arguments: Floats | Ints) -> Floats:
        """Run one of the ratio tests on the chosen items, and return the intervals of all."""
        items = as_ints(np.flatnonzero(chosen))
        for first in range(0, len(items), CHUNK):
            if first and self.must_stop():
                raise TimeoutError
            test(items[first : first + CHUNK], *arguments)
        return np.array(self.ratios.steps)

    def of_costs(self) -> Floats:
        """A nonbasic variable's cost moves only its own reduced cost, and needs no ratio test."""
        n = self.problem.n
        sign = -1.0 if self.problem.maximize else 1.0
        reduced_costs = sign * self.result.multipliers
        any_sign = self.is_basic | self.is_fixed
        fall = np.where(any_sign | self.at_upper, np.inf, np.maximum(reduced_costs, 0.0))
        rise = np.where(any_sign | self.at_lower, np.inf, np.maximum(-reduced_costs, 0.0))
        steps = self.steps(
            self.ratios.of_costs, self.basic < n, self.basic, fall * self.scales, rise * self.scales
        )
        steps = np.where(self.is_basic[:, None], steps / self.scales[:, None], np.column_stack((-fall, rise)))
        return self.problem.c[:, None] + np.sort(sign * steps[:n])

    def of_bounds(self) -> Floats:
        """Equal bounds move together. Any other stops at its opposite."""
        lower, upper = self.problem.all_lower, self.problem.all_upper
        values = self.result.values
        held = on_bound(self.result.state_codes)
        fall = np.maximum((values - lower) / self.scales, 0.0)[self.basic]
        rise = np.maximum((upper - values) / self.scales, 0.0)[self.basic]
        steps = self.steps(self.ratios.of_bounds, held & ~self.is_basic, fall, rise) * self.scales[:, None]
        steps[self.is_basic] = 0.0
        limits = np.where(held, np.where(self.at_upper, upper, lower), np.nan)[:, None] + steps
        limits[:, 0] = np.maximum(limits[:, 0], np.where(self.at_upper & ~self.is_fixed, lower, -np.inf))
        limits[:, 1] = np.minimum(limits[:, 1], np.where(self.at_lower & ~self.is_fixed, upper, np.inf))
        return limits
