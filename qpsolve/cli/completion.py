"""`qpsolve completion`"""

import click
from click.shell_completion import get_completion_class


@click.command("completion", short_help="Print the script that sets up shell completion.")
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def command(context: click.Context, shell: str) -> None:
    """Print the completion script. In ~/.bashrc: eval "$(qpsolve completion bash)" """
    completer = get_completion_class(shell)
    assert completer is not None
    click.echo(completer(context.find_root().command, {}, "qpsolve", "_QPSOLVE_COMPLETE").source())
