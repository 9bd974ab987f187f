"""`qpsolve options`"""

import click

from qpsolve.options import reference
from qpsolve.options.routines import routine_named


@click.command("options", short_help="List every option with its default and range.")
@click.argument("routine", required=False)
@click.option("--markdown", is_flag=True, help="Write the reference page instead.")
def command(routine: str | None, markdown: bool) -> None:
    """List every option keyword, or those of one ROUTINE, with its default and range."""
    name = routine_named(routine).name if routine else None
    if markdown:
        click.echo(reference.markdown(name), nl=False)
        return
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table("Keyword", "Default", "Range", "Meaning", box=None, pad_edge=False)
    table.columns[0].no_wrap = True
    for entry in reference.entries(name):
        table.add_row(*map(Text, entry))
    console = Console()
    console.width = console.width if console.is_terminal else 160
    console.print(table)
