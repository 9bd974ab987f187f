"""The differences between the final tables of two solves, among the things that the problem determines.

Equal states fix both the point and the multipliers, so everything is compared. If the states differ, a weak
minimum determines only the values that a nonzero multiplier holds, and a degenerate one only the point.
With integers the tables cannot show that a point is the only optimum, so only the bounds need agree.
"""

import math
from collections.abc import Iterator

from qpsolve.regression.figures import BOUNDARY, Figure, Tolerance, noise_level
from qpsolve.regression.pairing import paired
from qpsolve.regression.reader import Solve
from qpsolve.regression.rows import Row
from qpsolve.regression.run import Run

Pair = tuple[str, Row, Row]  # what a message calls the row, the expected one, and the one that was got

NOT_UNIQUE = "the optimum is not unique, so states and values count only where a multiplier holds them"
DEGENERATE = "the optimum is degenerate, so its multipliers are not unique and were not compared"
OTHER_INTEGER_POINT = "the integer points differ, so the outcome, objective and bounds were compared alone"
ONLY_X = "the example program lists only the objective and x"

SLACK_NOISE = 1e-9  # of the value from which a slack is a difference
VALUE_FLOOR = 0.01  # a smaller value counts as this, since it may be what is left of larger terms
# A weak minimum has multipliers that should be zero, and are so only as far as the solver is exact.
WEAK_NOISE = 1e-9  # of the largest multiplier
MAX_WEAK_NOISE = 1e-6  # absolute
# Where a QP is nearly flat, two sets of states can both be optimal to the solver's accuracy, this far apart.
DRIFT = 1e-9  # of the largest value
MAX_DRIFT = 1e-8  # absolute


def difference(where: str, expected: object, got: object) -> str:
    return f"{where}: expected {expected}, got {got}"


def may_be_switched_off(row: Row) -> bool:
    """The tables have the bounds in force: 0 and 0 for a variable that is off, and none for a row."""
    bounds = [
        None if bound is None or math.isinf(bound.value) else bound.value for bound in (row.lower, row.upper)
    ]
    return bounds in ([0, 0], [None, None])


class TableJudge:
    """Each `in_` method yields the differences in one part of the tables."""

    def __init__(
        self, expected: Solve, got: Solve, tolerance: Tolerance, run: Run | None, notes: list[str]
    ) -> None:
        """What is left out is added to `notes`."""
        self.expected, self.got = expected, got
        self.tolerance = tolerance
        self.run = run
        self.notes = notes
        self.rows = [row for solve in (expected, got) for table in solve.tables.values() for row in table]
        self.value_noise = noise_level([row.value.value for row in self.rows])
        multipliers = [abs(row.multiplier.value) for row in self.rows]
        self.multiplier_noise = noise_level(multipliers)
        outcomes = [solve.outcome for solve in (expected, got) if solve.outcome is not None]
        says_weak = [outcome in ("weak", "dead-point") for outcome in outcomes]
        self.weak = any(says_weak) and (all(says_weak) or any(map(self.allows_another_point, self.rows)))
        if self.weak:
            inexact = min(WEAK_NOISE * max(multipliers, default=0.0), MAX_WEAK_NOISE)
            self.multiplier_noise = max(self.multiplier_noise, inexact)

    def differences(self, by_value: bool, log: bool) -> Iterator[str]:
        solves = self.expected, self.got
        only_x = any(solve.lists_only_x for solve in solves)
        if only_x:
            self.notes.append(ONLY_X)
        pairs: list[Pair] = []
        for kind in ("variable",) if only_x else ("variable", "constraint"):
            for label, one, other in paired(kind, *(solve.tables.get(kind, []) for solve in solves)):
                if one is None:
                    yield difference(f"{kind} {label}", "none", "a row")
                elif other is None:
                    yield difference(f"{kind} {label}", "a row", "none")
                else:
                    pairs.append((f"{kind} {label}", one, other))
        if not by_value:
            return
        if not log and all(solve.has_integers and solve.outcome == "optimal" for solve in solves):
            yield from self.at_integer_optimum(pairs)
        else:
            yield from self.in_rows(pairs)

    def at_integer_optimum(self, pairs: list[Pair]) -> Iterator[str]:
        if any(line for pair in pairs for line in self.in_value(*pair)):
            self.notes.append(OTHER_INTEGER_POINT)
            if self.run is not None and self.run.result.problem.has_disjunctions:
                pairs = [pair for pair in pairs if not any(map(may_be_switched_off, pair[1:]))]
            yield from (line for pair in pairs for line in self.in_bounds(*pair))
            yield from self.in_other_point()
        elif all(one.has_state_of(other) for _, one, other in pairs):
            yield from self.in_rows(pairs)
        else:  # the search decides which of the fixed integers are basic
            self.notes.append(DEGENERATE)
            yield from (line for pair in pairs for line in self.in_bounds(*pair))

    def in_other_point(self) -> Iterator[str]:
        """A change to the problem can move x and keep the objective. The problem itself tells."""
        if self.run is None:
            return
        tables = (solve.tables.get("variable", []) for solve in (self.got, self.expected))
        point = [theirs.value for _, ours, theirs in paired("variable", *tables) if ours and theirs]
        if len(point) == self.run.result.problem.n:
            faults = self.run.faults_of(point, self.tolerance, self.expected.feasibility_tolerance)
            yield from (f"the reference's x is no optimum of this problem: it {fault}" for fault in faults)

    def is_priced(self, row: Row) -> bool:
        return abs(row.multiplier.value) > self.multiplier_noise

    def is_at_a_bound(self, row: Row) -> bool:
        size = max(abs(row.value.value), VALUE_FLOOR)
        return row.slack is not None and abs(row.slack.value) <= SLACK_NOISE * size

    def allows_another_point(self, row: Row) -> bool:
        held = row.state == "TF" or (row.state in ("LL", "UL") and self.is_at_a_bound(row))
        return row.key == "A" or (held and not self.is_priced(row))

    def is_degenerate(self, row: Row) -> bool:
        return row.is_off and (row.key == "D" or self.is_at_a_bound(row)) and not self.is_priced(row)

    def in_rows(self, pairs: list[Pair]) -> Iterator[str]:
        other_states = not all(one.has_state_of(other) for _, one, other in pairs)
        between_bounds = (row.state == "TF" or (row.state == "FR" and row.key == "A") for row in self.rows)
        is_vertex = self.got.kind == "LP" and not any(between_bounds)
        free_point = self.weak and (other_states or not is_vertex)
        free_multipliers = other_states and any(map(self.is_degenerate, self.rows))
        drift = 0.0
        if other_states and self.got.kind != "LP":
            drift = min(DRIFT * max(abs(row.value.value) for row in self.rows), MAX_DRIFT)
        if free_point:
            self.notes.append(NOT_UNIQUE)
        if free_multipliers:
            self.notes.append(DEGENERATE)
        for where, one, other in pairs:
            determined = not free_point or self.is_priced(one) or self.is_priced(other)
            excused = free_multipliers and (self.is_degenerate(one) or self.is_degenerate(other))
            if determined and not excused and not one.has_state_of(other):
                yield difference(f"{where}, state", one.state, other.state)
            if determined:
                yield from self.in_value(where, one, other, drift)
            yield from self.in_bounds(where, one, other)
            if not free_multipliers and one.state and other.state:
                noise = self.multiplier_noise
                yield from self.in_figure(f"{where}, multiplier", one.multiplier, other.multiplier, noise)
            if determined:
                yield from self.in_slack(where, one, other, drift)
        if free_point and any(line for pair in pairs for line in self.in_value(*pair)):
            yield from self.in_other_point()

    def in_value(self, where: str, one: Row, other: Row, drift: float = 0.0) -> Iterator[str]:
        """A value on a bound is that bound, plus the noise of the largest terms in its row."""
        on_a_bound = one.state == other.state and one.state in ("LL", "UL", "EQ") and one.lower is not None
        margin = drift + (self.value_noise if on_a_bound else 0.0)
        return self.in_figure(f"{where}, value", one.value, other.value, self.value_noise, margin=margin)

    def in_bounds(self, where: str, one: Row, other: Row) -> Iterator[str]:
        yield from self.in_figure(f"{where}, lower bound", one.lower, other.lower)
        yield from self.in_figure(f"{where}, upper bound", one.upper, other.upper)

    def in_slack(self, where: str, one: Row, other: Row, drift: float) -> Iterator[str]:
        """A small slack shows digits of its value that lie far beyond the printed ones."""
        size = max(abs(one.value.value), VALUE_FLOOR)
        noise = max(SLACK_NOISE * size, self.value_noise)
        margin = drift + BOUNDARY * min(one.value.unit, other.value.unit)
        return self.in_figure(f"{where}, slack", one.slack, other.slack, noise, size, margin)

    def in_figure(
        self,
        where: str,
        one: Figure | None,
        other: Figure | None,
        noise: float = 0.0,
        size: float = 0.0,
        margin: float = 0.0,
    ) -> Iterator[str]:
        if one and other and not self.tolerance.accepts(one, other, noise, size, margin):
            yield difference(where, one.text, other.text)
