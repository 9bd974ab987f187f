"""`qpsolve compare`"""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

import qpsolve
from qpsolve.cli.command import Command
from qpsolve.cli.exit_codes import DIFFERENT
from qpsolve.cli.flags import FILE, comparing_flags
from qpsolve.text.errors import counted

if TYPE_CHECKING:
    from qpsolve.regression.comparison import Comparison
    from qpsolve.text.source import Source


@click.command("compare", Command, short_help="Compare two printouts by their numbers.")
@click.argument("reference", type=FILE)
@click.argument("actual", type=FILE)
@comparing_flags
def command(reference: str, actual: str, **how: Any) -> None:
    """Compare the printout ACTUAL with REFERENCE, which may be one of NAG's. Either may be -.

    Exits with 0 if they match, 1 if they differ, and 2 if either is no whole printout.
    """
    sys.exit(report(qpsolve.compare(reference, actual, **how), print))


def compare_run(
    reference: "Source", printout: "Source", result: "qpsolve.Result", **how: Any
) -> "Comparison":
    from qpsolve.regression.comparison import compare_with_run
    from qpsolve.regression.run import Run
    from qpsolve.report.items import tabulated_items

    return compare_with_run(reference, printout, Run(result, *tabulated_items(result)), **how)


def report(comparison: "Comparison", say: Callable[[str], None]) -> int:
    """Return the exit code."""
    for line in *comparison.differences, *(f"note: {note}" for note in comparison.notes):
        say(line)
    if comparison.matches:
        say("The printouts match.")
        return 0
    say(f"{counted(len(comparison.differences), 'difference')}.")
    return DIFFERENT
