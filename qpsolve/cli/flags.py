"""The groups of flags that several commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from qpsolve.formats.mps.dialect import ALLOWED, Dialect

Function = TypeVar("Function", bound=Callable[..., Any])

FILE = click.Path(allow_dash=True, readable=False)  # errors about files are ours to word
READING = ("observations", "response", "hessian", "integers", *Dialect._fields)


def choice(flag: str, help: str) -> Callable[[Function], Function]:
    words = ALLOWED[flag.removeprefix("--").replace("-", "_")]
    return click.option(flag, type=click.Choice(words, case_sensitive=False), help=help)


def reading_flags(function: Function) -> Function:
    """Their values are the keywords of `qpsolve.read`."""
    flags = (
        click.option("--observations", type=FILE, metavar="FILE", help="Least-squares data as CSV."),
        click.option("--response", metavar="NAME", help="Its column of observed values."),
        click.option("--hessian", type=FILE, metavar="FILE", help="H in Matrix Market form."),
        click.option(
            "--integers",
            metavar="LIST",
            multiple=True,
            callback=lambda context, flag, lists: ",".join(lists) or None,
            help="Further integer variables, by name or number, such as 2,3,x7. Repeatable.",
        ),
        choice("--mps-format", "The MPS layout. By default free is tried, then fixed."),
        click.option("--objective", metavar="ROW", help="The N row to optimize."),
        click.option("--rhs", metavar="SET", help="The RHS set to use, in place of the first."),
        click.option("--ranges", metavar="SET", help="Likewise for RANGES."),
        click.option("--bounds", metavar="SET", help="Likewise for BOUNDS."),
        choice("--objective-rhs", "How an RHS on the objective row gives its constant. Default: negate."),
        choice("--marker-bounds", "The bounds of a marked integer with no BOUNDS line. Default: binary."),
    )
    return decorated(function, *flags)


def check_has_problem(file: str | None, observations: str | None) -> None:
    if file is None and observations is None:
        raise click.UsageError("Give a problem FILE, or --observations.")


def comparing_flags(function: Function) -> Function:
    """Their values are the keywords of `qpsolve.compare`."""
    tolerance: dict[str, Any] = {"type": click.FloatRange(0), "default": 0.0, "metavar": "X"}
    return decorated(
        function,
        click.option("--rtol", **tolerance, help="Accept this relative difference from the reference."),
        click.option("--atol", **tolerance, help="Accept this absolute difference."),
        click.option("--log", is_flag=True, help="Compare the iterations too."),
    )


def decorated(function: Function, *flags: Callable[[Function], Function]) -> Function:
    for flag in reversed(flags):
        function = flag(function)
    return function
