"""`qpsolve convert`"""

import os
import sys
from typing import Any

import click

from qpsolve.cli.command import Command
from qpsolve.cli.console import warn
from qpsolve.cli.flags import FILE, reading_flags
from qpsolve.cli.paths import check_paths
from qpsolve.cli.request import planned
from qpsolve.formats.writing import FORMATS, write
from qpsolve.text.errors import InputError


@click.command("convert", Command, short_help="Write any input as MPS or in LP format.")
@click.argument("files", metavar="FILE OUT", type=FILE, nargs=-1)
@click.option(
    "--format",
    type=click.Choice(FORMATS, case_sensitive=False),
    help="By default lp if OUT ends in .lp, and otherwise mps.",
)
@reading_flags
def command(files: tuple[str, ...], format: str | None, **reading: Any) -> None:
    """Write the problem in FILE to OUT as free-format MPS or in CPLEX LP format. Either may be -.

    With --observations, FILE may be left out if OUT is a new file.
    """
    if len(files) != 2 and not (len(files) == 1 and reading["observations"]):
        raise click.UsageError("Give a problem FILE, and the name OUT of the file to write.")
    file = files[0] if len(files) == 2 else None
    out = files[-1]
    if file is None and out != "-" and os.path.isfile(out):  # it may be the problem, with OUT forgotten
        raise InputError("if this is the problem, name OUT after it; if it is OUT, remove it first", out)
    check_paths({"file": file, "out": out, **reading})
    if out.endswith((".gz", ".bz2", ".xz")):
        raise InputError("convert writes plain text; write to - and pipe it into the compressor", out)
    problem = planned(file, reading).problem
    for warning in write(problem, sys.stdout if out == "-" else out, format):
        warn(warning)
