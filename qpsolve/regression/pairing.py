"""Which row of one table belongs with which row of another."""

from collections import Counter
from collections.abc import Iterator, Sequence

from qpsolve.regression.rows import Row


def paired(
    kind: str, expected: Sequence[Row], got: Sequence[Row]
) -> Iterator[tuple[str, Row | None, Row | None]]:
    """By name if the tables share any, else by number. Only the sparse layouts list the objective."""
    same_layout = expected and got and (expected[0].number is None) == (got[0].number is None)
    if kind == "constraint" and not same_layout:
        expected, got = without_objective(expected, got), without_objective(got, expected)
    expected, got = with_whole_names(expected, got), with_whole_names(got, expected)
    by_name = bool({row.name for row in expected} & {row.name for row in got} - {None})
    ones, others = (dict(labelled(rows, by_name)) for rows in (expected, got))
    for label in ones | others:
        yield label, ones.get(label), others.get(label)


def without_objective(rows: Sequence[Row], others: Sequence[Row]) -> Sequence[Row]:
    """Its multiplier is -1, or 0 at an infeasible point."""
    free = [k for k, row in enumerate(rows) if row.number is None and row.is_off and row.slack is None]
    marked = [k for k in free if rows[k].multiplier.value == -1]
    if not marked and len(rows) > len(others):
        marked = free
    return [*rows[: marked[0]], *rows[marked[0] + 1 :]] if marked else rows


def with_whole_names(rows: Sequence[Row], others: Sequence[Row]) -> Sequence[Row]:
    """The last word of a name such as 'PIPE A' reads as a key, unless a true key follows it."""
    renamed = list(rows)
    for place, (row, other) in enumerate(zip(rows, others, strict=False)):
        if row.key and other.name == f"{row.name} {row.key}":
            renamed[place] = row._replace(name=other.name, key="")
    return renamed


def labelled(rows: Sequence[Row], by_name: bool) -> Iterator[tuple[str, Row]]:
    seen: Counter[str] = Counter()
    for place, row in enumerate(rows, 1):
        label = f"'{row.name}'" if by_name else str(row.number or place)
        seen[label] += 1
        yield label if seen[label] == 1 else f"{label} (repeat {seen[label] - 1})", row
