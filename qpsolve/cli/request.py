"""One solve as the flags of `solve` describe it, apart from the terminal, so that a batch can run it too."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TextIO

import qpsolve
from qpsolve.cli import console
from qpsolve.cli.flags import READING
from qpsolve.cli.paths import check_paths
from qpsolve.options.statements import Options, Statement, read_options
from qpsolve.text.errors import InputError
from qpsolve.text.output import replacing
from qpsolve.text.source import Source, load

if TYPE_CHECKING:
    from qpsolve.dispatch.plan import Plan


class Request:
    def __init__(self, flags: Mapping[str, Any], warn: Callable[[str], None]) -> None:
        """Read all the inputs."""
        self.flags = flags
        self.warn = warn
        check_paths(flags)
        self.options = read_options(flags["option_file"]) if flags["option_file"] else Options()
        self.options += Options(Statement(text, "--set") for text in flags["assignments"]) + self.shorthands()
        began = time.perf_counter()
        reading = {name: flags[name] for name in READING}
        self.problem = warned_of(qpsolve.read(flags["file"], options=self.options, **reading), warn)
        self.read_seconds = time.perf_counter() - began
        self.start = qpsolve.read_start(flags["start"], self.problem) if flags["start"] else None
        self.reference = load(flags["expect"]) if flags["expect"] else None
        self.course: list[qpsolve.Progress] = []  # every report for a plot, and otherwise the latest

    def shorthands(self) -> Options:
        """The options that flags stand for."""
        flags = self.flags
        lines = []
        if flags["time_limit"] is not None:
            lines.append(f"Time Limit = {flags['time_limit']}")
        if flags["threads"] is not None:
            lines.append(f"Threads = {flags['threads']}")
        if flags["maximize"] is not None:
            lines.append("Maximize" if flags["maximize"] else "Minimize")
        if flags["quiet"] and not flags["expect"]:
            lines.append("Print Level = 0")
        return Options(Statement(line, "flags", echoed=False) for line in lines)

    def solve(
        self, printout: TextIO | None, interrupted: Callable[[], bool], watched: bool = False
    ) -> "qpsolve.Result":
        """If `watched`, `course` holds at least the latest progress."""
        flags = self.flags

        def note(step: "qpsolve.Progress") -> None:
            if not flags["plot"]:
                self.course.clear()
            self.course.append(step)

        with opened(flags["monitor"]) as monitoring:
            return qpsolve.solve(
                self.problem.relaxed() if flags["relax"] else self.problem,
                self.options,
                self.start,
                routine=flags["routine"],
                backend=flags["backend"],
                explain=flags["explain"],
                ranging=flags["ranging"],
                printout=printout,
                monitoring=monitoring,
                warn=self.warn,
                interrupted=interrupted,
                progress=note if watched or flags["plot"] else None,
            )

    def write_files(self, result: "qpsolve.Result") -> None:
        if self.flags["json_file"] or self.flags["solution"]:
            from qpsolve.formats.results import write_json, write_solution

            with opened(self.flags["json_file"]) as file:
                if file is not None:
                    write_json(result, file, self.read_seconds)
            with opened(self.flags["solution"]) as file:
                if file is not None:
                    write_solution(result, file)
        if self.flags["plot"]:
            from qpsolve.report.plots import plot_course

            plot_course(result, self.course, self.flags["plot"])

    def compared(self, printout: str, result: "qpsolve.Result") -> "qpsolve.Comparison":
        from qpsolve.cli.compare import compare_run

        assert self.reference is not None
        if not printout:
            raise InputError("there is no printout to compare at Print Level 0", self.flags["expect"])
        how = {name: self.flags[name] for name in ("rtol", "atol", "log")}
        actual = Source("this run's printout", printout.encode(errors="replace"))
        return compare_run(self.reference, actual, result, **how)


@contextlib.contextmanager
def opened(path: str | None) -> Iterator[TextIO | None]:
    if path is None:
        yield None
    elif path == "-":
        yield sys.stdout
    else:
        with replacing(path) as file:
            yield file


def warned_of(problem: "qpsolve.Problem", warn: Callable[[str], None]) -> "qpsolve.Problem":
    """The reader's warnings are given at once, and not again by the solve."""
    for warning in problem.origin.warnings:
        warn(warning)
    return problem.replaced(origin=problem.origin._replace(warnings=()))


def planned(file: str | None, reading: Mapping[str, Any]) -> "Plan":
    """The problem as a solve without further flags would see it."""
    from qpsolve.dispatch.plan import make_plan

    problem = warned_of(qpsolve.read(file, **reading), console.warn)
    return make_plan(problem, Options(), start=None, routine=None, backend="auto")
