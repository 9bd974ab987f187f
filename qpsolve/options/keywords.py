"""The meaning of one option line: which keyword it abbreviates, and its value."""

import functools
import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from qpsolve.options.declaration import Option
from qpsolve.options.settings import OPTIONS
from qpsolve.text.errors import InputError, quoted, suggestion
from qpsolve.text.numbers import LARGEST_INTEGER, parse_number, why_not_a_number

SECOND_WORDS = ("squares", "point", "program", "programming")  # as in Problem Type = Least Squares
OTHER_SPELLINGS = {"minimise": "minimize", "maximise": "maximize"}
MOST_WORDS = 8  # more than any keyword has
LIKE_A_KEYWORD = 0.6  # the similarity from which a keyword is suggested
# What other solvers call them, for a suggestion
FOREIGN = {
    "maxiter": "Iteration Limit",
    "maxiterations": "Iteration Limit",
    "maxnodes": "Node Limit",
    "mipgap": "Relative Gap",
    "seed": "Random Seed",
    "tol": "Optimality Tolerance",
}

# How well typed words fit a keyword, best first
EXACT = 0
ABBREVIATED = 1
QUALIFIERS_LEFT_OUT = 2


class Match(NamedTuple):
    fit: int
    option: Any  # an Option, which mypy would treat as a descriptor here
    phrase: str


def items(line: str) -> list[str]:
    return line.partition("*")[0].replace("=", " ").split()


@functools.lru_cache(maxsize=1024)
def interpret(line: str, routine: str | None) -> tuple[Option[Any], Any]:
    """The option that a line sets, and its value. A routine's own keywords win a tie."""
    typed = items(line)
    if len(typed) > 2 and typed[-1].lower() in SECOND_WORDS:
        typed.pop()
    words = [OTHER_SPELLINGS.get(word, word) for word in map(str.lower, typed)]
    without_value = matches(words, [option for option in OPTIONS if option.switches])
    if without_value:
        _, option, phrase = single(without_value, " ".join(typed), routine)
        return option, option.switches[phrase]
    valued = [option for option in OPTIONS if not option.switches]
    if complete := [match for match in matches(words, valued) if match.fit == EXACT]:
        raise InputError(f"{complete[0].phrase} needs a value")
    if found := matches(words[:-1], valued):
        suited = [match for match in found if suits(match.option, typed[-1])]
        _, option, phrase = single(suited or found, " ".join(typed[:-1]), routine)
        return option, value_for(option, phrase, typed[-1])
    raise not_understood(typed, words)


def suits(option: Option[Any], word: str) -> bool:
    """Whether the word is the kind of value that the option takes, which can settle an abbreviation."""
    value = parse_number(word)
    if value is None:
        return isinstance(option.kind, Mapping)
    return option.kind is float or (option.kind is int and (math.isinf(value) or value == int(value)))


def matches(words: list[str], options: Iterable[Option[Any]]) -> list[Match]:
    fits = ((fit_of(words, phrase), option, phrase) for option in options for phrase in option.phrases)
    return [Match(fit, option, phrase) for fit, option, phrase in fits if fit is not None]


def fit_of(words: list[str], phrase: str) -> int | None:
    """Each word must begin a word of the phrase, in order, starting with its first."""
    full = phrase.lower().split()
    if "".join(words) == "".join(full):
        return EXACT
    if not words or not full[0].startswith(words[0]):
        return None
    remaining = iter(full[1:])
    if not all(any(candidate.startswith(word) for candidate in remaining) for word in words[1:]):
        return None
    return ABBREVIATED if len(words) == len(full) else QUALIFIERS_LEFT_OUT


def single(found: list[Match], typed: str, routine: str | None) -> Match:
    """The best match: an exact one, then the oldest, then one of the routine's own options, then by fit."""

    def rank(match: Match) -> tuple[bool, tuple[int, int], bool, int]:
        is_foreign = routine is not None and routine not in match.option.rules
        return match.fit != EXACT, match.option.since, is_foreign, match.fit

    best = [match for match in found if rank(match) == min(map(rank, found))]
    meanings = {match.phrase if match.option.switches else match.option.keyword for match in best}
    if len(meanings) > 1:
        raise InputError(f"{quoted(typed)} is ambiguous: it could be {' or '.join(sorted(meanings))}")
    return best[0]


def value_for(option: Option[Any], phrase: str, word: str) -> Any:
    if isinstance(option.kind, Mapping):
        named = {name.lower(): value for name, value in option.kind.items()}
        begun = {value for name, value in named.items() if name.startswith(word.lower())}
        if word.lower() in named:
            return named[word.lower()]
        if len(begun) == 1:
            return begun.pop()
        raise InputError(f"{phrase} cannot be {quoted(word)}; choose from {', '.join(option.kind)}")
    value = parse_number(word)
    if value is None:
        raise InputError(f"the value {quoted(word)} of {phrase} {why_not_a_number(word)}")
    if option.kind is float:
        return value
    if math.isfinite(value) and value != int(value):
        raise InputError(f"{phrase} takes a whole number, not {quoted(word)}")
    return int(max(-LARGEST_INTEGER, min(value, LARGEST_INTEGER)))


def not_understood(typed: list[str], words: list[str]) -> InputError:
    for length in range(min(len(words) - 1, MOST_WORDS), 0, -1):
        for match in matches(words[:length], OPTIONS):
            if match.fit == EXACT:
                takes = "no value" if match.option.switches else "one value"
                return InputError(f"{match.phrase} takes {takes}, not {quoted(' '.join(typed[length:]))}")
    if abbreviated := matches(words, OPTIONS):
        return InputError(f"{abbreviated[0].phrase} needs a value")
    named = typed[:-1] if words[-1] in ("yes", "no") else typed
    keyword = " ".join(word for word in named if parse_number(word) is None) or " ".join(typed)
    phrases = [phrase for option in OPTIONS for phrase in option.phrases]
    meant = FOREIGN.get(keyword.lower().replace(" ", ""), keyword)
    advice = suggestion(meant, phrases, LIKE_A_KEYWORD) or "; `qpsolve options` lists them"
    return InputError(f"unknown keyword {quoted(keyword)}{advice}")
