"""`qpsolve options`"""

import click

from qpsolve.cli.tables import show_table
from qpsolve.options import reference
from qpsolve.options.routines import routine_named


@click.command("options", short_help="List every option with its default and range.")
@click.argument("routine", required=False)
@click.option("--markdown", is_flag=True, help="Write the reference page instead.")
def command(routine: str | None, markdown: bool) -> None:
    """List every option keyword with its default and range, or those of one NAG ROUTINE, such as e04nkf."""
    name = routine_named(routine).name if routine else None
    if markdown:
        click.echo(reference.markdown(name), nl=False)
        return
    show_table(("Keyword", "Default", "Range", "Meaning"), list(reference.entries(name)))
