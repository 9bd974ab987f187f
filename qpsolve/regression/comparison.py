"""The differences between two printouts, among the things that the problem determines.

Equal states fix both the point and the multipliers, so everything is compared. If the states differ, a weak
minimum determines only the values that a nonzero multiplier holds, and a degenerate one only the point.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from qpsolve.regression.figures import Figure, Tolerance, leading_figures, noise_level
from qpsolve.regression.pairing import paired
from qpsolve.regression.reader import Solve, read_printout
from qpsolve.regression.rows import Row
from qpsolve.text.errors import printable
from qpsolve.text.source import PathLike, Source, load

Pair = tuple[str, Row, Row]
POINT_IS_ARBITRARY = ("infeasible", "unbounded", "feasible", "no integer solution found")
NOT_UNIQUE = "the optimum is not unique, so states and values count only where a multiplier holds them"
DEGENERATE = "the optimum is degenerate, so its multipliers are not unique and were not compared"
SLACK_NOISE = 1e-9  # of the value from which a slack is a difference


@dataclass
class Comparison:
    """`notes` say what was left out, and why."""

    differences: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def matches(self) -> bool:
        return not self.differences

    def __bool__(self) -> bool:
        return self.matches


def compare(
    reference: PathLike | Source,
    actual: PathLike | Source,
    *,
    rtol: float = 0.0,
    atol: float = 0.0,
    log: bool = False,
) -> Comparison:
    """Compare two printouts to the digits printed, or to atol + rtol |expected| where that is looser."""
    sources = (file if isinstance(file, Source) else load(file) for file in (reference, actual))
    expected, got = map(read_printout, sources)
    whole = Comparison()
    if len(expected) != len(got):
        whole.differences.append(f"number of solves: expected {len(expected)}, got {len(got)}")
    for number, solves in enumerate(zip(expected, got, strict=False), 1):
        judge = Judge(*solves, Tolerance(rtol, atol))
        prefix = f"solve {number}, " if len(expected) > 1 else ""
        whole.differences += (printable(prefix + line) for line in judge.differences(log))
        whole.notes += (prefix + line for line in judge.notes)
    return whole


def difference(where: str, expected: object, got: object) -> str:
    return f"{where}: expected {expected}, got {got}"


def final_words(solve: Solve) -> str:
    return "none" if solve.final is None else f"{solve.final_label} {solve.final.text}"


class Judge:
    def __init__(self, expected: Solve, got: Solve, tolerance: Tolerance) -> None:
        self.expected, self.got, self.tolerance = expected, got, tolerance
        self.notes: list[str] = []
        self.rows = [row for solve in (expected, got) for table in solve.tables.values() for row in table]
        self.value_noise = noise_level([row.value.value for row in self.rows])
        self.multiplier_noise = noise_level([row.multiplier.value for row in self.rows])
        outcomes = [solve.outcome for solve in (expected, got) if solve.outcome is not None]
        says_weak = [outcome in ("weak", "dead-point") for outcome in outcomes]
        self.weak = any(says_weak) and (all(says_weak) or any(map(self.allows_another_point, self.rows)))
        self.same_outcome = len(set(outcomes)) < 2 or (self.weak and set(outcomes) == {"weak", "optimal"})

    def differences(self, log: bool) -> Iterator[str]:
        expected, got = self.expected, self.got
        if not self.same_outcome:
            yield difference("outcome", expected.outcome, got.outcome)
        arbitrary = self.same_outcome and got.outcome in POINT_IS_ARBITRARY and not log
        if arbitrary:
            self.notes.append(f"the outcome is '{got.outcome}', which determines no point; none was compared")
        both_least = expected.final_label == got.final_label and got.final_label.startswith("minimum")
        if both_least or not arbitrary:
            yield from self.in_final_value()
        if got.tables and not expected.tables:
            self.notes.append("the reference has no tables")
        elif expected.tables and not got.tables:
            yield difference("final tables", "them", "none")
        else:
            yield from self.in_tables(by_value=not arbitrary)
        self.notes += (f"the {addition} was not compared" for addition in expected.additions)
        if log:
            yield from self.in_log()

    def in_tables(self, by_value: bool) -> Iterator[str]:
        pairs: list[Pair] = []
        for kind in "variable", "constraint":
            tables = self.expected.tables.get(kind, []), self.got.tables.get(kind, [])
            for label, one, other in paired(kind, *tables):
                if one is None:
                    yield difference(f"{kind} {label}", "none", "a row")
                elif other is None:
                    yield difference(f"{kind} {label}", "a row", "none")
                else:
                    pairs.append((f"{kind} {label}", one, other))
        if by_value:
            yield from self.in_rows(pairs)

    def in_final_value(self) -> Iterator[str]:
        one, other, label = self.expected.final, self.got.final, self.expected.final_label
        noise = noise_level([row.value.value * row.multiplier.value for row in self.rows])
        if one is None or other is None or (label == "objective") != (self.got.final_label == "objective"):
            if one is not None or other is not None:
                yield difference("final value", final_words(self.expected), final_words(self.got))
        elif not self.tolerance.accepts(one, other, noise):
            yield difference(label, one.text, other.text)

    def is_priced(self, row: Row) -> bool:
        return abs(row.multiplier.value) > self.multiplier_noise

    def is_at_a_bound(self, row: Row) -> bool:
        return row.slack is not None and abs(row.slack.value) <= SLACK_NOISE * max(abs(row.value.value), 0.01)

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
                yield from self.in_figure(f"{where}, value", one.value, other.value, self.value_noise)
            yield from self.in_figure(f"{where}, lower bound", one.lower, other.lower)
            yield from self.in_figure(f"{where}, upper bound", one.upper, other.upper)
            if not free_multipliers:
                noise = self.multiplier_noise
                yield from self.in_figure(f"{where}, multiplier", one.multiplier, other.multiplier, noise)
            if determined:
                size = max(abs(one.value.value), 0.01)
                noise = max(SLACK_NOISE * size, self.value_noise)
                yield from self.in_figure(f"{where}, slack", one.slack, other.slack, noise, size)

    def in_figure(
        self, where: str, one: Figure | None, other: Figure | None, noise: float = 0.0, size: float = 0.0
    ) -> Iterator[str]:
        if one is not None and other is not None and not self.tolerance.accepts(one, other, noise, size):
            yield difference(where, one.text, other.text)

    def in_log(self) -> Iterator[str]:
        expected, got = self.expected, self.got
        counts = expected.iterations, got.iterations
        if None not in counts and counts[0] != counts[1]:
            yield difference("iterations", *counts)
        if not expected.log:
            self.notes.append("the reference has no log")
            return
        if len(expected.log) != len(got.log):
            yield difference("lines in the log", len(expected.log), len(got.log))
        for number, (one, other) in enumerate(zip(expected.log, got.log, strict=False), 1):
            theirs = {column.lower(): word for column, word in other.items()}
            sizes = [figure.value for figure in leading_figures(" ".join(one.values()))[0]]
            noise = max(noise_level(sizes), self.multiplier_noise)
            for column, word in one.items():
                if not self.same_word(word, theirs.get(column.lower(), word), noise):
                    yield difference(f"log line {number}, {column}", word, theirs[column.lower()])

    def same_word(self, one: str, other: str, noise: float) -> bool:
        """Counts and codes must be equal."""
        figures, rest = leading_figures(f"{one} {other}")
        if rest or len(figures) != 2 or one.isdigit():
            return one.lower() == other.lower()
        return self.tolerance.accepts(figures[0], figures[1], noise)
