"""The differences between two printouts: in outcome, objective, tables and log."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from qpsolve.regression.figures import Tolerance, leading_figures, noise_level
from qpsolve.regression.reader import Solve, read_printout
from qpsolve.regression.run import Run
from qpsolve.regression.tables import TableJudge, difference
from qpsolve.text.errors import printable
from qpsolve.text.source import PathLike, Source, load

POINT_IS_ARBITRARY = ("infeasible", "unbounded", "feasible", "no integer solution found")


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
    return compare_solves(expected, got, Tolerance(rtol, atol), log)


def compare_with_run(
    reference: Source, printout: Source, run: Run, rtol: float = 0.0, atol: float = 0.0, log: bool = False
) -> Comparison:
    """The same for the printout of a run that is at hand."""
    expected, got = read_printout(reference), read_printout(printout)
    run.unround(got[-1])
    return compare_solves(expected, got, Tolerance(rtol, atol), log, run)


def compare_solves(
    expected: list[Solve], got: list[Solve], tolerance: Tolerance, log: bool, run: Run | None = None
) -> Comparison:
    comparison = Comparison()
    if len(expected) != len(got):
        comparison.differences.append(f"number of solves: expected {len(expected)}, got {len(got)}")
    for number, solves in enumerate(zip(expected, got, strict=False), 1):
        judge = Judge(*solves, tolerance, run)
        prefix = f"solve {number}, " if len(expected) > 1 else ""
        comparison.differences += (printable(prefix + line) for line in judge.differences(log))
        comparison.notes += (prefix + line for line in judge.notes)
    return comparison


def final_words(solve: Solve) -> str:
    return "none" if solve.final is None else f"{solve.final_label} {solve.final.text}"


class Judge:
    """Compares one solve with its reference. Each `in_` method yields the differences in one part."""

    def __init__(self, expected: Solve, got: Solve, tolerance: Tolerance, run: Run | None) -> None:
        self.expected, self.got = expected, got
        self.tolerance = tolerance
        self.notes: list[str] = []  # what was left out, and why
        self.tables = TableJudge(expected, got, tolerance, run, self.notes)
        outcomes = {solve.outcome for solve in (expected, got) if solve.outcome is not None}
        self.same_outcome = len(outcomes) < 2 or (self.tables.weak and outcomes == {"weak", "optimal"})

    def differences(self, log: bool) -> Iterator[str]:
        expected, got = self.expected, self.got
        if not self.same_outcome:
            yield difference("outcome", expected.outcome, got.outcome)
        arbitrary = self.same_outcome and got.outcome in POINT_IS_ARBITRARY and not log
        if arbitrary:
            self.notes.append(f"the outcome is '{got.outcome}', which determines no point; none was compared")
        both_minimum_sums = expected.final_label == got.final_label and got.final_label.startswith("minimum")
        if both_minimum_sums or not arbitrary:
            yield from self.in_final_value()
        if got.tables and not expected.tables:
            self.notes.append("the reference has no tables")
        elif expected.tables and not got.tables:
            yield difference("final tables", "them", "none")
        else:
            yield from self.tables.differences(by_value=not arbitrary, log=log)
        self.notes += (f"the {addition} was not compared" for addition in expected.additions)
        if log:
            yield from self.in_log()

    def in_final_value(self) -> Iterator[str]:
        one, other = self.expected.final, self.got.final
        label = self.expected.final_label
        noise = noise_level([row.value.value * row.multiplier.value for row in self.tables.rows])
        if one is None or other is None or (label == "objective") != (self.got.final_label == "objective"):
            if one is not None or other is not None:
                yield difference("final value", final_words(self.expected), final_words(self.got))
        elif not self.tolerance.accepts(one, other, noise):
            yield difference(label, one.text, other.text)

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
            noise = max(noise_level(sizes), self.tables.multiplier_noise)
            for column, word in one.items():
                if not self.same_word(word, theirs.get(column.lower(), word), noise):
                    yield difference(f"log line {number}, {column}", word, theirs[column.lower()])

    def same_word(self, one: str, other: str, noise: float) -> bool:
        """Counts and codes must be equal."""
        figures, rest = leading_figures(f"{one} {other}")
        if rest or len(figures) != 2 or one.isdigit():
            return one.lower() == other.lower()
        return self.tolerance.accepts(figures[0], figures[1], noise)
