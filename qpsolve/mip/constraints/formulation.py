"""A problem with disjunctions as one with more variables and switches, and the way there and back.

    x = 0 or l ≤ x ≤ u       a binary z:   z = 0 holds x at 0, and z = 1 holds it within l and u
    z = v → l ≤ aᵀx ≤ u      a slack s:    l ≤ aᵀx - s ≤ u, and z = v holds s at 0
    an ordered set           binaries that hold members at 0; see `encoding`

The user's variables and rows come first. Nothing here needs a bound on any variable.
"""

from dataclasses import replace

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip.constraints.encoding import encoding_of
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.domain.implications import binary_mask
from qpsolve.mip.parameters import LARGEST_BIG_M
from qpsolve.model import edits
from qpsolve.model.guess import Guess
from qpsolve.model.matrices import sparse
from qpsolve.model.pieces import piece_at, whole_bounds
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC
from qpsolve.model.switches import Switches


class Formulation:
    """`problem` has switches in place of the disjunctions of `given`."""

    def __init__(self, given: Problem) -> None:
        self.given = given
        self.lower, self.upper = whole_bounds(given)
        self.hull = given.replaced(all_lower=self.lower, all_upper=self.upper).without_disjunctions()
        self.n = given.n  # of the variables so far
        self.holds: list[tuple[Ints, Ints]] = []  # literals, and the variables that they hold at zero
        self.packings: list[Ints] = []  # binaries of which at most one is 1

        # By given variable: the binary that is 1 wherever it is nonzero, or -1
        self.support = np.where(binary_mask(self.hull), np.arange(given.n), -1)

        self.ranged = self.add_semicontinuous()
        self.add_sets()
        self.binaries = np.arange(given.n, self.n)
        self.excused = self.add_indicators()
        self.problem = self.assembled()

    def new_variables(self, count: int) -> Ints:
        self.n += count
        return np.arange(self.n - count, self.n)

    def add_supports(self, variables: Ints) -> None:
        variables = variables[self.support[variables] < 0]
        self.support[variables] = self.new_variables(len(variables))
        self.holds.append((2 * self.support[variables] + 1, variables))

    def add_semicontinuous(self) -> Ints:
        """Return those with a gap between zero and their range."""
        j = self.given.semicontinuous
        j = j[(self.lower[j] <= self.upper[j]) & ((self.lower[j] > 0) | (self.upper[j] < 0))]
        j = j[self.support[j] < 0]
        self.add_supports(j)
        return j

    def add_sets(self) -> None:
        """An SOS1 of bounded variables is a row on their supports, which other sets may share."""
        sets = [one for one in self.given.sos if len(one.indices) > one.kind]
        if not sets:
            return
        domain = Domain(self.hull)
        domain.propagate()
        is_bounded = np.maximum(np.abs(domain.lower), np.abs(domain.upper)) <= LARGEST_BIG_M
        uses = np.bincount(np.concatenate([one.indices for one in sets]), minlength=self.given.n)
        is_shared = (uses > 1) | (self.support >= 0)
        for kind, members, _ in sets:
            if kind == 1 and is_bounded[members].all() and (len(members) > 2 or is_shared[members].any()):
                self.add_supports(members)
                self.packings.append(self.support[members])
            else:
                encoding = encoding_of(kind, len(members))
                self.holds.append((2 * self.n + encoding.literal, members[encoding.place]))
                self.n += encoding.bits

    def add_indicators(self) -> Ints:
        """Return the rows that get a slack. One whose bounds cross only rules out its binary's value."""
        rows, binaries, values = np.unique(self.given.indicators, axis=0).T
        is_crossed = self.given.row_lower[rows] > self.given.row_upper[rows]
        self.impossible = (2 * binaries + 1 - values)[is_crossed]
        excused, place = np.unique(rows[~is_crossed], return_inverse=True)
        self.holds.append(((2 * binaries + 1 - values)[~is_crossed], self.new_variables(len(excused))[place]))
        return excused

    def assembled(self) -> Problem:
        given = self.given
        hull = self.hull
        rows = self.excused
        count = len(self.binaries)
        lower, upper = hull.all_lower.copy(), hull.all_upper.copy()
        lower[given.n + rows], upper[given.n + rows] = given.row_lower[rows], given.row_upper[rows]
        hessian = None if hull.hessian is None else sparse(hull.hessian)
        problem = hull.replaced(A=sparse(hull.A), hessian=hessian, all_lower=lower, all_upper=upper)
        slacks = count + np.arange(len(rows))
        problem = edits.with_more_columns(
            problem,
            None,
            SparseMatrix.from_entries((given.m, self.n - given.n), rows, slacks, -np.ones(len(rows))),
            np.append(floats(count), np.where(np.isfinite(given.row_lower[rows]), -np.inf, 0.0)),
            np.append(np.ones(count), np.where(np.isfinite(given.row_upper[rows]), np.inf, 0.0)),
            np.arange(count),
            None,
        )
        if self.packings:
            owner = np.repeat(np.arange(len(self.packings)), list(map(len, self.packings)))
            shape, members = (len(self.packings), self.n), np.concatenate(self.packings)
            packing = SparseMatrix.from_entries(shape, owner, members, np.ones(len(owner)))
            problem = edits.with_more_rows(problem, packing, None, 1.0, None)
        switches = self.switches()
        is_needed = switches.excess(switches.farthest(problem.lower, problem.upper)) > 0
        return problem.replaced(switches=switches.only(is_needed))

    def switches(self) -> Switches:
        literal, held = (np.concatenate(part) for part in zip(*self.holds, strict=True))
        j, never = self.ranged, self.impossible
        is_negative = self.upper[j] < 0
        parts = (
            (literal, 2 * held, floats(len(held))),
            (literal, 2 * held + 1, floats(len(held))),
            (2 * self.support[j], 2 * j + is_negative, np.where(is_negative, self.upper[j], self.lower[j])),
            (never, never ^ 1, 1.0 * (never & 1)),
        )
        literal, bound, value = (np.concatenate(part) for part in zip(*parts, strict=True))
        return Switches(as_ints(literal), as_ints(bound), value, bound >= 2 * self.given.n)

    def extended(self, guess: Guess) -> Guess:
        """The added binaries are 0 unless that would hold a variable away from its value."""
        x = floats(self.n)
        x[: self.given.n] = guess.x
        if guess.given and (switches := self.problem.switches) is not None:
            piece = piece_at(self.given, guess.x)
            x[: self.given.n] = np.clip(guess.x, piece.lower, piece.upper)
            is_broken = (switches.literal & 1 == 1) & (switches.excess(x[switches.variable]) > 0)
            x[switches.binary[is_broken & (switches.binary >= self.given.n)]] = 1.0
        if guess.is_left_out is not None:
            guess = guess._replace(
                is_left_out=np.append(guess.is_left_out, np.ones(self.n - self.given.n, bool))
            )
        return guess._replace(x=x, hints=ints(self.n), states=None, multipliers=None)

    def restored(self, solution: Solution) -> Solution:
        """In the user's variables and rows. A row that does not apply is basic."""
        problem = self.problem
        n, m = self.given.n, self.given.m
        own = np.append(np.arange(n), self.n + np.arange(m))
        fixed = problem.with_integers_at(np.rint(solution.values[problem.integers]))
        values = solution.values[own]
        states = solution.states[own]
        multipliers = solution.multipliers[own]
        values[:n] = np.clip(values[:n], fixed.lower[:n], fixed.upper[:n])
        of_packings = np.append(floats(m), solution.multipliers[self.n + m : self.n + problem.m])
        multipliers[:n] += (of_packings @ problem.A)[:n]
        idle = self.excused[(fixed.lower < fixed.upper)[n + len(self.binaries) :]]
        values[n + idle], states[n + idle] = (self.given.A @ values[:n])[idle], BASIC
        return replace(
            solution,
            values=values,
            states=states,
            multipliers=multipliers,
            scales=None if solution.scales is None else solution.scales[own],
            ray=None if solution.ray is None else normalized(solution.ray[:n]),
            factor=None,
        )


def normalized(ray: Floats) -> Floats:
    return ray / np.abs(ray).max()
