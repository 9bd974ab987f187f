"""The linear problem that stands for a quadratic one, with a variable t ≥ x² / unit for each square.

    columns:  x, then w = Rx for the squares of a factor, then t
    rows:     the problem's, then Rx - w = 0, then a few for each square, which `tangents` fills

The square of a binary is the binary itself, and needs none of this.

Duran and Grossmann (1986), An outer-approximation algorithm for a class of mixed-integer nonlinear programs.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints, floats, nearest_power_of_two
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip import parameters
from qpsolve.mip.domain.implications import binary_mask, integer_mask
from qpsolve.mip.quadratic.on_off import OnOffVariables
from qpsolve.mip.quadratic.squares import Squares
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

OUTWARDS = 1e-9  # relative, on a bound that was computed
FARTHEST = 1e4  # units; a bound beyond this gives none to t, and no tangent at the start
SMALLEST_UNIT = 2.0**-20


class Epigraph:
    """`linear` is that problem. `padded` is the quadratic one, with idle rows and columns to match."""

    def __init__(self, problem: Problem, squares: Squares, on_off: OnOffVariables) -> None:
        self.problem = problem
        self.factor = R = squares.factor
        is_binary = binary_mask(problem)
        own = np.flatnonzero((squares.diagonal > 0) & ~is_binary)
        self.count = len(own) + R.rows
        self.first_column = problem.n + R.rows  # of t
        self.first_row = problem.m + R.rows  # for tangents
        self.slots = slots_for(self.count, problem.m)  # rows for each square

        # By square
        self.variable = as_ints(np.append(own, problem.n + np.arange(R.rows)))
        self.is_integer = as_ints(np.pad(integer_mask(problem)[own], (0, R.rows)))
        self.literal = as_ints(np.pad(np.asarray(on_off.literal)[own], (0, R.rows), constant_values=-1))
        self.off_lower = np.pad(np.asarray(on_off.lower)[own], (0, R.rows))
        self.off_upper = np.pad(np.asarray(on_off.upper)[own], (0, R.rows))
        min_activity, max_activity = activity_bounds(R, problem.lower, problem.upper)
        self.lower = np.append(problem.lower[own], min_activity)
        self.upper = np.append(problem.upper[own], max_activity)
        curvature = np.append(squares.diagonal[own], np.ones(R.rows))
        self.centre = np.clip(-np.pad(problem.c[own], (0, R.rows)) / curvature, self.lower, self.upper)
        self.unit = self.units(curvature)
        self.cost = curvature * self.unit / 2

        self.padded = self.with_new_items()
        self.linear = self.linearized(squares.diagonal * is_binary, squares.loss)

    def units(self, curvature: Floats) -> Floats:
        """The size of x at which its slope is that of the other costs, as far as its bounds allow."""
        costs = np.abs(self.problem.c[self.problem.c != 0])
        natural = np.maximum(np.median(costs) / curvature if len(costs) else 0.0, np.abs(self.centre))
        reach = np.maximum(-self.lower, self.upper)
        return nearest_power_of_two(np.maximum(np.minimum(np.maximum(natural, 1.0), reach), SMALLEST_UNIT))

    def with_new_items(self) -> Problem:
        """Each new row is free, with one entry: that of its w or its t."""
        problem, sums = self.problem, self.factor.rows
        assert problem.hessian is not None
        added = sums + self.count
        column = np.append(np.arange(sums), sums + np.repeat(np.arange(self.count), self.slots))
        rows = SparseMatrix.from_entries(
            (len(column), problem.n + added), np.arange(len(column)), problem.n + column, np.ones(len(column))
        )
        nearest = np.abs(np.clip(0.0, self.lower, self.upper))
        reach = np.maximum(-self.lower, self.upper)
        reach[reach > FARTHEST * self.unit] = np.inf
        least, most = (1 - OUTWARDS) * nearest**2 / self.unit, (1 + OUTWARDS) * reach**2 / self.unit
        of_factor, free = slice(self.count - sums, None), np.full(rows.rows, np.inf)
        return problem.named(None, None).replaced(
            n=problem.n + added,
            m=problem.m + rows.rows,
            A=sparse(problem.A).padded(0, added).above(rows),
            c=np.pad(problem.c, (0, added)),
            hessian=sparse(problem.hessian).padded(added, added),
            all_lower=np.concatenate((problem.lower, self.lower[of_factor], least, problem.row_lower, -free)),
            all_upper=np.concatenate((problem.upper, self.upper[of_factor], most, problem.row_upper, free)),
        )

    def linearized(self, on_binaries: Floats, loss: float) -> Problem:
        problem, padded = self.problem, self.padded
        lower, upper = padded.all_lower.copy(), padded.all_upper.copy()
        sums = slice(padded.n + problem.m, padded.n + self.first_row)
        lower[sums] = upper[sums] = 0.0
        c = sum_rounded_down(problem.c, on_binaries / 2)
        return padded.replaced(
            A=sparse(problem.A).padded(0, padded.n - problem.n).above(self.new_rows()),
            c=np.concatenate((c, floats(self.factor.rows), self.cost)),
            constant=float(sum_rounded_down(np.array(problem.constant), np.array(-loss))),
            hessian=None,
            all_lower=lower,
            all_upper=upper,
        )

    def new_rows(self) -> SparseMatrix:
        """A row for a tangent is free so far, and has a 1 for x, for t, and for any switch."""
        R = self.factor
        square = np.repeat(np.arange(self.count), self.slots)
        slots, sums = R.rows + np.arange(len(square)), np.arange(R.rows)
        is_switched = self.literal[square] >= 0
        switch = self.literal[square][is_switched] >> 1
        rows = R.indices, sums, slots, slots, slots[is_switched]
        columns = (
            R.entry_columns(),
            R.columns + sums,
            self.variable[square],
            self.first_column + square,
            switch,
        )
        values = R.data, -np.ones(R.rows), np.ones(2 * len(slots) + len(switch))
        shape = R.rows + len(slots), self.first_column + self.count
        return SparseMatrix.from_entries(shape, *map(np.concatenate, (rows, columns, values)))

    def first_points(self) -> Floats:
        """For each square, where its rows touch it at first: spread evenly over where x is likely."""
        lower = np.maximum(self.lower, self.centre - parameters.FIRST_TANGENT_REACH * self.unit)
        upper = np.minimum(self.upper, self.centre + parameters.FIRST_TANGENT_REACH * self.unit)
        shares = (np.arange(self.slots - 1) + 0.5) / (self.slots - 1)
        return lower[:, None] + (upper - lower)[:, None] * shares

    def without_new_items(self, padded: Problem) -> Problem:
        """Of one with other bounds, and with cuts. The new columns stay, but are empty and fixed."""
        A, n = sparse(padded.A), self.problem.n
        is_old = np.bincount(A.indices[A.indptr[n] :], minlength=A.rows) == 0
        kept = np.append(np.ones(padded.n, bool), is_old)
        lower, upper = padded.all_lower[kept], padded.all_upper[kept]
        lower[n : padded.n] = upper[n : padded.n] = 0.0
        rows = A.submatrix(is_old, kept[: padded.n])
        return padded.replaced(A=rows, m=rows.rows, all_lower=lower, all_upper=upper)


def slots_for(squares: int, rows: int) -> int:
    share = (parameters.FREE_TANGENTS + parameters.TANGENT_SHARE * rows) / max(squares, 1)
    return int(min(max(share, parameters.FEWEST_TANGENTS), parameters.MOST_TANGENTS))


def activity_bounds(R: SparseMatrix, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    ends = R.data * np.array([lower, upper])[:, R.entry_columns()]
    min_term, max_term = ends.min(axis=0), ends.max(axis=0)
    return (
        np.bincount(R.indices, min_term - OUTWARDS * np.abs(min_term), R.rows).astype(float),
        np.bincount(R.indices, max_term + OUTWARDS * np.abs(max_term), R.rows).astype(float),
    )


def sum_rounded_down(a: Floats, b: Floats) -> Floats:
    total = a + b
    return np.where((total - a == b) & (total - b == a), total, np.nextafter(total, -np.inf))
