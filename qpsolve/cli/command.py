"""What click lets pass in silence, or words without advice."""

from collections import Counter

import click

from qpsolve.cli.console import warn


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not ctx.resilient_parsing:  # as during completion
            _, extra, given = self.make_parser(ctx).parse_args(list(args))
            if extra and self.name == "solve":
                advice = "an option file follows -o, and several problems go to `qpsolve batch`"
                raise click.UsageError(f"{extra[0]!r} is one file too many: {advice}.", ctx)
            for flag, count in Counter(given).items():
                if count > 1 and isinstance(flag, click.Option) and not (flag.multiple or flag.is_flag):
                    warn(f"{flag.opts[-1]} is given {count} times; only the last counts")
        return super().parse_args(ctx, args)
