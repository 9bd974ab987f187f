"""What the writers share: names that a format allows, sections, and what no format holds."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from qpsolve.model.problem import Problem
from qpsolve.text.errors import counted

WRITTEN_INFINITY = 1e30  # the custom, where a format asks for a number


def respelled(names: Sequence[str], spelling: Callable[[str], str] = str) -> list[str]:
    """Distinct names, each in its allowed spelling. The first of those that need no change is kept."""
    distinct = []
    taken = set()
    given = set(names)
    copies = 0
    for name in names:
        new = stem = spelling(name)
        while new in taken or (new != name and new in given):
            copies += 1
            new = f"{stem}_{copies}"
        distinct.append(new)
        taken.add(new)
    return distinct


def kept_apart(names: list[str], is_made_up: Sequence[bool]) -> list[str]:
    """Distinct names. Where two are the same, one that was made up gives way."""
    if len(set(names)) == len(names):
        return names
    order = sorted(range(len(names)), key=is_made_up.__getitem__)
    chosen = dict(zip(order, respelled([names[k] for k in order]), strict=True))
    return [chosen[k] for k in range(len(names))]


def with_defaults(names: Sequence[str], stem: str) -> list[str]:
    """Distinct names, in which an empty one becomes the stem and its place."""
    if all(names) and len(set(names)) == len(names):
        return list(names)
    return kept_apart([name or f"{stem}{k}" for k, name in enumerate(names, 1)], [not name for name in names])


def set_names(problem: Problem) -> list[str]:
    names = problem.origin.sos_names
    return with_defaults(names if len(names) == len(problem.sos) else [""] * len(problem.sos), "set")


def filled_sections(*sections: tuple[str, Iterator[str]]) -> Iterator[str]:
    """The title and the lines of each that has any."""
    for title, lines in sections:
        if first := next(lines, None):
            yield f"{title}\n{first}"
            yield from lines


def renamings(problem: Problem, written: list[str], title: str) -> dict[str, object]:
    """As `losses`, for these names of the variables and then the rows."""
    given = problem.variable_names + problem.constraint_names
    count = sum(old != new for old, new in zip(given, written, strict=True))
    return {f"{counted(count, 'name')} had to be changed for {title}": count}


def losses(problem: Problem, title: str) -> dict[str, object]:
    """Each warning for the format of this title, and whether it applies."""
    return {
        f"{title} cannot hold the branching order of the integers": (np.diff(problem.integers) < 0).any(),
        f"{title} cannot hold the data file's start and options": problem.origin.routine,
    }
