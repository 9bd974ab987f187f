"""Tables on standard output: by rich on a terminal, and otherwise as plain lines that never wrap."""

import sys
from collections.abc import Sequence

from qpsolve.text.errors import printable


def show_table(headings: Sequence[str], rows: Sequence[Sequence[str]], failed: Sequence[bool] = ()) -> None:
    cells = [list(map(printable, row)) for row in rows]
    if not sys.stdout.isatty():
        cells = [list(headings), *cells] if any(headings) else cells
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        sys.stdout.writelines("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in cells)
        return
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    columns = (Column(heading, overflow="fold") for heading in headings)
    table = Table(*columns, box=None, pad_edge=False, show_header=any(headings))
    for k, row in enumerate(cells):
        table.add_row(*map(Text, row), style="red" if failed and failed[k] else None)
    Console().print(table)
