"""The `qpsolve` command: finds the subcommand, and turns every failure into a message and an exit code."""

import importlib
import io
import sys
from typing import Any

import click

from qpsolve import __version__
from qpsolve.cli.console import complain, discard_standard_output
from qpsolve.cli.exit_codes import BAD_INPUT, CLOSED_PIPE, INTERRUPTED
from qpsolve.text.errors import InputError

# In the order of the help. Each is a module of this package, with a `command` in it.
COMMANDS = ("solve", "compare", "batch", "stats", "convert", "options", "completion")


class Commands(click.Group):
    """Imports a command only when it runs, and takes `solve` when none is named."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        return importlib.import_module(f"qpsolve.cli.{name}").command if name in COMMANDS else None

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in (*COMMANDS, "--help", "-h", "--version"):
            args = ["solve", *args]
        return super().parse_args(ctx, args)

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[Any]:
        """What fits no command is a file or a flag of `solve`."""
        from click.shell_completion import CompletionItem

        if incomplete.startswith("-"):
            solve = self.get_command(ctx, "solve")
            assert solve is not None
            return solve.shell_complete(click.Context(solve, ctx), incomplete)
        return super().shell_complete(ctx, incomplete) or [CompletionItem(incomplete, "file")]

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()  # now, while a failure can still be reported
        except InputError as error:
            complain(str(error))
        except MemoryError:
            complain("qpsolve: there is not enough memory for this problem")
        except KeyboardInterrupt:
            complain("qpsolve: interrupted")
            ctx.exit(INTERRUPTED)
        except OSError as error:
            discard_standard_output()
            if isinstance(error, BrokenPipeError):
                ctx.exit(CLOSED_PIPE)
            complain(f"{error.filename or 'qpsolve'}: cannot write: {error.strerror or error}")
        ctx.exit(BAD_INPUT)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, message="qpsolve %(version)s")
def qpsolve() -> None:
    """Solve linear, quadratic, least-squares and integer programs.

    \b
      qpsolve diet.mps                      solve, and print the log and the final tables
      qpsolve diet.mps -o diet.opt          with a file of options
      qpsolve diet.mps -q --json out.json   quietly, keeping the full result

    solve is the default command: see `qpsolve solve --help` for its flags.

    \b
    Exit codes: 0 solved, 1 differs from its reference, 2 bad usage or input, 3 infeasible,
    4 unbounded, 5 stopped by a limit, 6 non-convex or numerical trouble, 130 interrupted.
    """


def run() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # the same bytes in every locale, on a terminal or not
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n", write_through=False)
    qpsolve(prog_name="qpsolve")
