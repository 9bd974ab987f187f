"""The data lines of one section as arrays, and the warnings that are given about some of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask
from qpsolve.text.errors import located, quoted
from qpsolve.text.source import Source


class Table(NamedTuple):
    """The owner is a line's column or set; the target is the name that has the value."""

    owner: Ints
    target: Ints
    value: Floats
    line: Ints

    @property
    def size(self) -> int:
        return len(self.line)

    def where(self, mask: Mask | Ints | slice) -> Table:
        return Table(self.owner[mask], self.target[mask], self.value[mask], self.line[mask])


def repeats(keys: Ints) -> Mask:
    """Which keys have occurred earlier."""
    order = np.argsort(keys, kind="stable")
    repeated = np.zeros(len(keys), bool)
    repeated[order[1:]] = keys[order[1:]] == keys[order[:-1]]
    return repeated


def repeated_pairs(first: Ints, second: Ints) -> Mask:
    return repeats(first.astype(np.int64) << 32 | second)


class Warnings:
    def __init__(self, source: Source) -> None:
        self.file = source.name
        self.messages = list(source.warnings)

    def add(self, message: str, line: int) -> None:
        self.messages.append(located(message, self.file, line))

    def about(self, cases: Table, names: Sequence[str], message: str) -> None:
        """One warning for all the cases, with the name of the first one's target in place of the last {}."""
        if cases.size:
            before, _, after = message.rpartition("{}")
            more = f" (and {cases.size - 1} more like it)" if cases.size > 1 else ""
            self.add(before + quoted(names[cases.target[0]]) + after + more, int(cases.line[0]))
