"""The vocabulary in which `settings` declares the options."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Generic, NamedTuple, Protocol, TypeVar, overload

T = TypeVar("T")


class Values(Protocol):
    """What an option is read from."""

    def value_of(self, option: Option[Any]) -> Any: ...


class Formula(NamedTuple):
    """A default that depends on the problem or on other options, or reads best in symbols."""

    text: str
    evaluate: Callable[[Any], Any]  # of the settings


class Range(NamedTuple):
    text: str
    holds: Callable[[Any, Any], bool]  # of a value and the settings


ANYTHING = Range("", lambda value, settings: True)


def at_least(low: float, name: str = "") -> Range:
    return Range(f">= {name or low}", lambda value, settings: value >= low)


def above(low: float) -> Range:
    return Range(f"> {low}", lambda value, settings: value > low)


def between(low: float, high: float, brackets: str = "[]") -> Range:
    """An interval, which is open at an end that has a round bracket."""

    def holds(value: float, settings: Values) -> bool:
        excluded = (value == low and brackets[0] == "(") or (value == high and brackets[1] == ")")
        return low <= value <= high and not excluded

    return Range(f"{brackets[0]}{low}, {high}{brackets[1]}", holds)


class Rule(NamedTuple):
    """What an option is in one routine. `automatic` replaces the default when no routine was asked for."""

    default: Any
    valid: Range = ANYTHING
    automatic: Any = None


class Option(Generic[T]):
    """A descriptor: on the class `Settings` it is the declaration, and on an instance the value in force.

    `kind` is int, float, or a mapping from the words that may follow the keyword to their values.
    A switch has no value after it: each of its `switches` is a keyword that stands for a value.
    """

    def __init__(
        self,
        keyword: str,
        kind: type | Mapping[str, T] | None,
        help: str,
        rules: Mapping[tuple[str, ...], Rule],
        *,
        synonyms: tuple[str, ...] = (),
        switches: Mapping[str, T] | None = None,
        automatic_only: bool = False,
        since: tuple[int, int] = (0, 1),
    ) -> None:
        self.keyword = keyword
        self.kind = kind
        self.help = help
        self.synonyms = synonyms  # other keywords for it
        self.rules = {routine: rule for routines, rule in rules.items() for routine in routines}
        self.switches = switches or {}
        self.automatic_only = automatic_only  # it selects methods that the manuals do not have
        self.since = since  # the release that brought it; an abbreviation keeps its older meaning

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, settings: None, owner: type) -> Option[T]: ...
    @overload
    def __get__(self, settings: Values, owner: type) -> T: ...
    def __get__(self, settings: Values | None, owner: type) -> Option[T] | T:
        if settings is None:
            return self
        value: T = settings.value_of(self)
        settings.__dict__[self.name] = value  # later reads find it there, and skip the descriptor
        return value

    @property
    def phrases(self) -> tuple[str, ...]:
        return (*(self.switches or [self.keyword]), *self.synonyms)

    def spelt(self, value: Any) -> str:
        """A value or a default as the user would write it."""
        if isinstance(value, Formula):
            return value.text
        words = self.switches or (self.kind if isinstance(self.kind, Mapping) else {})
        for word, meaning in words.items():
            if meaning == value:
                return word
        return f"{value:g}" if isinstance(value, float) else str(value)


def switch(help: str, rules: Mapping[tuple[str, ...], Rule], switches: Mapping[str, T]) -> Option[T]:
    return Option(" / ".join(switches), None, help, rules, switches=switches)
