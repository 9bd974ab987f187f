"""`qpsolve solve`"""

import io
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TextIO, cast

import click

from qpsolve.cli.command import Command
from qpsolve.cli.console import Copying, UntilClosed, complain, patient_interrupt, warn
from qpsolve.cli.display import Display, described
from qpsolve.cli.flags import FILE, check_has_problem, comparing_flags, reading_flags
from qpsolve.cli.paths import OUTPUTS, named_files
from qpsolve.cli.request import Request
from qpsolve.options.routines import BACKENDS, ROUTINES
from qpsolve.text.errors import located

if TYPE_CHECKING:
    from qpsolve.model.result import Result


@click.command("solve", Command, short_help="Solve a problem (the default command).")
@click.argument("file", type=FILE, required=False)
@click.option(
    "-o", "--options", "option_file", type=FILE, metavar="FILE", help="Options, between lines Begin and End."
)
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
@click.option("--routine", metavar="|".join(ROUTINES), help="Behave as this NAG Library routine does.")
@click.option(
    "--start",
    type=FILE,
    metavar="FILE",
    help="`name value` lines, a JSON result to warm start from, or a solution of HiGHS, SCIP or Cbc.",
)
@click.option("--json", "json_file", type=FILE, metavar="FILE", help="Write the full result; - is stdout.")
@click.option("--solution", type=FILE, metavar="FILE", help="Write `name value` lines; - is stdout.")
@click.option("--monitor", type=FILE, metavar="FILE", help="Write a more detailed log; - is stdout.")
@click.option(
    "--time-limit", type=click.FloatRange(0), metavar="SECONDS", help="Stop then, keeping the point."
)
@click.option(
    "--threads", type=click.IntRange(0), metavar="N", help="Use up to N threads; 0 is one for each core."
)
@click.option("--maximize/--minimize", default=None, help="Override the sense of the file.")
@click.option("--relax", is_flag=True, help="Drop integrality and other discrete conditions.")
@click.option("-q", "--quiet", is_flag=True, help="No printout (Print Level 0).")
@click.option("--summary", is_flag=True, help="A few lines in place of the printout.")
@click.option("--explain", is_flag=True, help="Say why the problem is infeasible or unbounded.")
@click.option("--ranging", is_flag=True, help="Say how far an LP's costs and bounds can move.")
@click.option("--plot", type=FILE, metavar="FILE", help="Draw the progress as .png, .svg or .pdf.")
@click.option("--expect", type=FILE, metavar="FILE", help="Compare the printout with this reference.")
@comparing_flags
@reading_flags
def command(**flags: Any) -> None:
    """Solve the problem in FILE, which may be compressed, or - for standard input.

    FILE is MPS, QPS, CPLEX LP or a NAG example data file.
    """
    check_has_problem(flags["file"], flags["observations"])
    if flags["expect"] is None and (flags["rtol"] or flags["atol"] or flags["log"]):
        raise click.UsageError("--rtol, --atol and --log go with --expect.")
    if (flags["explain"] or flags["ranging"]) and flags["solution"] == "-" and flags["json_file"] is None:
        raise click.UsageError("With --solution -, the output of --explain or --ranging needs --json FILE.")
    if flags["summary"] and "-" in (flags["json_file"], flags["solution"]):
        raise click.UsageError("--summary needs standard output; give --json or --solution a file.")
    output = output_stream(flags)
    stream = None if flags["summary"] else output  # for the printout
    copy = io.StringIO()
    if flags["expect"] is not None:  # the comparison needs a printout, even where -q shows none
        stream = cast(TextIO, Copying(copy, None if flags["quiet"] else stream))
    # On a terminal, the log is the progress.
    with Display(wanted=flags["quiet"] or stream is None or not sys.stdout.isatty()) as display:

        def warn_aside(message: str) -> None:
            display.clear()
            warn(message)

        def tick() -> bool:
            if display.enabled:
                display.tick(described(request.course[-1] if request.course else None))
            return interrupted()

        request = Request(flags, warn_aside)
        with patient_interrupt() as interrupted:
            result = request.solve(stream, tick, watched=display.enabled)
            display.clear()
            if flags["summary"] and output is not None:
                write_summary(result, request.read_seconds, output)
            if result.message:
                complain(located(result.message, request.problem.origin.file))
            if result.solutions and flags["json_file"] is None:
                warn("only the JSON result lists the points of Keep Solutions; add --json FILE")
            request.write_files(result)
    if flags["expect"] is None or result.status == "interrupted":
        sys.exit(result.exit_code)
    from qpsolve.cli.compare import report

    sys.exit(report(request.compared(copy.getvalue(), result), complain))


def write_summary(result: "Result", read_seconds: float, output: TextIO) -> None:
    from qpsolve.report.findings import finding_lines
    from qpsolve.report.printout import write_lines
    from qpsolve.report.summary import summary_lines

    write_lines(output, summary_lines(result, read_seconds))
    write_lines(output, finding_lines(result))


def output_stream(flags: Mapping[str, Any]) -> TextIO | None:
    """With files to write or a verdict to give, the solve goes on after `| head` has closed the pipe."""
    if "-" in (flags["json_file"], flags["solution"]):
        return None
    goes_on = (named_files(flags, OUTPUTS) or flags["expect"]) and flags["monitor"] != "-"
    return cast(TextIO, UntilClosed()) if goes_on else sys.stdout
