"""The option table as a reference, for `qpsolve options` and docs/options.md."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from qpsolve.options.declaration import Option, Rule
from qpsolve.options.settings import OPTIONS

INTRODUCTION = """\
# Option reference

`make docs` writes this page from the table that the solver itself uses, and `qpsolve options [ROUTINE]`
prints the same. [The command line](command-line.md#option-files) describes the syntax. n is the number of
variables, m the number of rows, nH the number of leading columns that hold the Hessian, and eps is 2^-53.

The names are those of [NAG's routines](nag.md). Unless you ask for one, each stands for the problems that
[get its layout](command-line.md#routines-and-backends), and *auto* marks the default.

| Name | Problems |
| --- | --- |
| E04MFF, E04NFF, E04NCF | LP, QP and least squares on the dense backend |
| E04NKF | The same on the sparse backend |
| H02CEF | Any with integers, sets, indicators or semi-continuous variables |
"""


class Entry(NamedTuple):
    keyword: str
    default: str
    range: str
    meaning: str


def entries(routine: str | None = None) -> list[Entry]:
    return [entry(option, routine) for option in OPTIONS if routine is None or routine in option.rules]


def entry(option: Option[Any], routine: str | None) -> Entry:
    rules = option.rules if routine is None else {routine: option.rules[routine]}

    def default(rule: Rule) -> str:
        automatic = "" if rule.automatic is None else f" (auto: {option.spelt(rule.automatic)})"
        return option.spelt(rule.default) + automatic

    def allowed(rule: Rule) -> str:
        return rule.valid.text or (", ".join(option.kind) if isinstance(option.kind, Mapping) else "")

    notes = [option.help]
    if option.synonyms:
        notes.append(f"Also: {', '.join(option.synonyms)}.")
    if routine is None and len(rules) < max(len(other.rules) for other in OPTIONS):
        notes.append(f"For {', '.join(map(str.upper, rules))}.")
    if option.automatic_only:
        notes.append("Only if no routine is asked for.")
    return Entry(option.keyword, by_routine(rules, default), by_routine(rules, allowed), " ".join(notes))


def by_routine(rules: Mapping[str, Rule], describe: Callable[[Rule], str]) -> str:
    groups: dict[str, list[str]] = {}
    for routine, rule in rules.items():
        groups.setdefault(describe(rule), []).append(routine.upper())
    if len(groups) == 1:
        return next(iter(groups))
    return "; ".join(f"{', '.join(routines)}: {text}" for text, routines in groups.items())


def markdown(routine: str | None = None) -> str:
    rows = [("Keyword", "Default", "Range", "Meaning"), ("---",) * 4, *entries(routine)]
    lines = (" | ".join(cell.replace("|", "\\|") for cell in row) for row in rows)
    return INTRODUCTION + "\n" + "".join(f"| {line} |\n" for line in lines)
