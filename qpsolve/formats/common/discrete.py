"""The sets and indicators of a file, checked so that a fault is told with its line and name."""

from collections.abc import Sequence

import numpy as np

from qpsolve.formats.common.records import Records
from qpsolve.formats.common.spelling import with_defaults
from qpsolve.formats.common.table import Table, Warnings, repeated_pairs
from qpsolve.linalg.arrays import Mask, as_ints
from qpsolve.model.discrete import OrderedSet
from qpsolve.model.problem import Problem
from qpsolve.text.errors import InputError, quoted

SET_KINDS = {"S1": 1, "S2": 2}


class OrderedSets:
    """Sets are numbered as they are opened."""

    def __init__(self) -> None:
        self.kinds: list[int | None] = []  # None where the file does not say
        self.names: list[str] = []  # empty likewise
        self.lines: list[int] = []
        self.columns: list[list[int]] = []  # of each set so far
        self.members = Records()  # the owner is the set, the target the column, and the value its weight

    def open(self, kind: int | None, name: str, line: int) -> int:
        self.kinds.append(kind)
        self.names.append(name)
        self.lines.append(line)
        self.columns.append([])
        return len(self.kinds) - 1

    def add_member(self, number: int, column: int, weight: float | None, line: int) -> None:
        """Without a weight, it has its place in the set."""
        self.columns[number].append(column)
        self.members.add(number, column, len(self.columns[number]) if weight is None else weight, line)

    def last_member(self, number: int) -> int | None:
        return self.columns[number][-1] if self.columns[number] else None

    def names_of_all(self) -> tuple[str, ...]:
        """Of the sets that `checked` returns, or nothing if none has a name."""
        names = [name for name, columns in zip(self.names, self.columns, strict=True) if columns]
        return tuple(with_defaults(names, "set")) if any(names) else ()

    def checked(self, names: Sequence[str], warnings: Warnings) -> tuple[OrderedSet, ...]:
        """Those that have members, each in the order of its weights."""
        if None in self.kinds:
            k = self.kinds.index(None)
            message = f"the set {quoted(self.names[k])} is marked neither S1 nor S2; such sets are read as S1"
            warnings.add(message, self.lines[k])
        kinds = as_ints([kind or 1 for kind in self.kinds])
        table = self.members.table()
        refuse(table.where(~np.isfinite(table.value)), names, "the weight of {} is infinite", warnings.file)
        repeated = table.where(repeated_pairs(table.owner, table.target))
        refuse(repeated, names, "{} is in this set twice", warnings.file)
        table = table.where(np.lexsort((table.value, table.owner)))
        is_tied = np.zeros(table.size, bool)
        is_tied[1:] = (table.owner[1:] == table.owner[:-1]) & (table.value[1:] == table.value[:-1])
        cause = "{} has the weight of another member, so the order of this S2 set is not known"
        refuse(table.where(is_tied & (kinds[table.owner] == 2)), names, cause, warnings.file)
        starts = np.searchsorted(table.owner, np.arange(len(kinds) + 1)).tolist()
        return tuple(
            OrderedSet(kind, table.target[first:last], table.value[first:last])
            for kind, first, last in zip(kinds.tolist(), starts, starts[1:], strict=False)
            if first < last
        )


def refuse(cases: Table, names: Sequence[str], cause: str, file: str) -> None:
    """Raise an error if there is a case, with the name of the first one's target in place of the {}."""
    if cases.size:
        raise InputError(cause.format(quoted(names[cases.target[0]])), file, int(cases.line[0]))


def with_discrete_parts(
    problem: Problem,
    semicontinuous: Mask,
    sets: OrderedSets,
    indicators: Table,
    names: Sequence[str],
    warnings: Warnings,
) -> Problem:
    """The owner of an indicator is its row, and the target its binary."""
    if semicontinuous.any():
        problem = problem.replaced(semicontinuous=as_ints(np.flatnonzero(semicontinuous)))
    if sets.kinds:
        problem = problem.replaced(sos=sets.checked(names, warnings))
    if indicators.size:
        cause = "the indicator {} is not binary: it must be an integer with bounds within 0 and 1"
        refuse(indicators.where(~np.isin(indicators.target, problem.binaries)), names, cause, warnings.file)
        cause = "the value of the indicator {} is neither 0 nor 1"
        refuse(indicators.where(~np.isin(indicators.value, (0, 1))), names, cause, warnings.file)
        problem = problem.replaced(indicators=as_ints(np.column_stack(indicators[:3])))
    return problem
