"""`qpsolve solve`"""

import contextlib
import os
import sys
import time
from collections.abc import Iterator, Mapping
from typing import Any, TextIO, cast

import click

import qpsolve
from qpsolve.cli.console import UntilClosed, complain, patient_interrupt, warn
from qpsolve.cli.flags import FILE, reading_flags
from qpsolve.options.routines import BACKENDS, ROUTINES
from qpsolve.options.statements import Options, Statement, read_options
from qpsolve.text.errors import InputError, located
from qpsolve.text.output import check_writable, is_stream, replacing


@click.command("solve", short_help="Solve a problem (the default command).")
@click.argument("file", type=FILE, required=False)
@click.option("-o", "--options", "option_file", type=FILE, metavar="FILE", help="A Begin/End option file.")
@click.option(
    "-s",
    "--set",
    "assignments",
    multiple=True,
    metavar='"KEYWORD = VALUE"',
    help="One option, applied after the file. Repeatable. `qpsolve options` lists them.",
)
@click.option(
    "--backend",
    type=click.Choice(BACKENDS, case_sensitive=False),
    default="auto",
    help="Which backend solves it.",
)
@click.option("--routine", metavar="|".join(ROUTINES), help="Behave as this routine's manual says.")
@click.option(
    "--start", type=FILE, metavar="FILE", help="`name value` lines, or a JSON result to warm start from."
)
@click.option("--json", "json_file", type=FILE, metavar="FILE", help="Write the full result; - is stdout.")
@click.option("--solution", type=FILE, metavar="FILE", help="Write `name value` lines; - is stdout.")
@click.option("--monitor", type=FILE, metavar="FILE", help="Write the monitoring output.")
@click.option(
    "--time-limit", type=click.FloatRange(0), metavar="SECONDS", help="Stop then, keeping the point."
)
@click.option("--maximize/--minimize", default=None, help="Override the sense of the file.")
@click.option("--relax", is_flag=True, help="Drop integrality.")
@click.option("-q", "--quiet", is_flag=True, help="No printout (Print Level 0).")
@reading_flags
def command(**flags: Any) -> None:
    """Solve the problem in FILE, which may be compressed, or - for standard input.

    FILE is MPS, QPS or a NAG example data file.
    """
    sys.exit(solve_file(**flags))


def solve_file(
    *,
    file: str | None,
    option_file: str | None,
    assignments: tuple[str, ...],
    backend: str,
    routine: str | None,
    start: str | None,
    json_file: str | None,
    solution: str | None,
    monitor: str | None,
    time_limit: float | None,
    maximize: bool | None,
    relax: bool,
    quiet: bool,
    **reading: Any,
) -> int:
    if file is None and reading["observations"] is None:
        raise click.UsageError("Give a problem FILE, or --observations.")
    outputs = {"--json": json_file, "--solution": solution, "--monitor": monitor}
    check_paths(
        {
            "the problem": file,
            "--options": option_file,
            **{f"--{name}": reading[name] for name in ("observations", "hessian")},
        },
        start,
        outputs,
    )
    options = read_options(option_file) if option_file else Options()
    options += Options(Statement(text, "--set") for text in assignments) + shorthands(
        time_limit, maximize, quiet
    )

    began = time.perf_counter()
    problem = qpsolve.read(file, options=options, **reading)
    read_seconds = time.perf_counter() - began
    for warning in problem.origin.warnings:
        warn(warning)
    first_point = qpsolve.read_start(start, problem) if start else None

    with patient_interrupt() as interrupted:
        with opened(monitor) as monitoring:
            result = qpsolve.solve(
                problem.relaxed() if relax else problem,
                options,
                first_point,
                routine=routine,
                backend=backend,
                printout=printout_stream(outputs),
                monitoring=monitoring,
                warn=warn,
                interrupted=interrupted,
            )
        if result.message:
            complain(located(result.message, problem.origin.file))
        write_results(result, json_file, solution, read_seconds)
    return result.exit_code


def printout_stream(outputs: Mapping[str, str | None]) -> TextIO | None:
    """With files to write, the solve goes on after `| head` has closed the pipe."""
    if "-" in (outputs["--json"], outputs["--solution"]):
        return None
    return (
        cast(TextIO, UntilClosed()) if any(outputs.values()) and outputs["--monitor"] != "-" else sys.stdout
    )


def shorthands(time_limit: float | None, maximize: bool | None, quiet: bool) -> Options:
    lines = {
        f"Time Limit = {time_limit}": time_limit is not None,
        "Maximize" if maximize else "Minimize": maximize is not None,
        "Print Level = 0": quiet,
    }
    return Options(Statement(line, "flags", echoed=False) for line, given in lines.items() if given)


def check_paths(
    inputs: Mapping[str, str | None], start: str | None, outputs: Mapping[str, str | None]
) -> None:
    """A result may replace the start that it came from, but no other input and no other output."""
    if [*inputs.values(), start].count("-") > 1:
        raise InputError("only one input can come from standard input", "qpsolve")
    if list(outputs.values()).count("-") > 1:
        raise InputError("only one output can go to standard output", "qpsolve")
    taken = {identity(path): role for role, path in inputs.items() if path and path != "-"}
    for flag, path in outputs.items():
        if path is None or path == "-" or is_stream(path):
            continue
        check_writable(path)
        role = taken.setdefault(identity(path), flag)
        if flag == "--monitor" and start and identity(start) == identity(path):
            role = "--start"
        if role != flag:
            raise InputError(f"{flag} would overwrite the file of {role}; choose another name", path)


def identity(path: str) -> object:
    try:
        status = os.stat(path)
    except OSError:
        return os.path.realpath(path)
    return status.st_dev, status.st_ino


@contextlib.contextmanager
def opened(path: str | None) -> Iterator[TextIO | None]:
    if path is None or path == "-":
        yield None if path is None else sys.stdout
    else:
        with replacing(path) as file:
            yield file


def write_results(
    result: "qpsolve.Result", json_file: str | None, solution: str | None, seconds: float
) -> None:
    if json_file is None and solution is None:
        return
    from qpsolve.formats.results import write_json, write_solution

    with opened(json_file) as file:
        if file is not None:
            write_json(result, file, seconds)
    with opened(solution) as file:
        if file is not None:
            write_solution(result, file)
    sys.stdout.flush()
