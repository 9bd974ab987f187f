"""Options as the user wrote them: a Begin/End block, then single lines."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from qpsolve.options.declaration import Option
from qpsolve.options.settings import OPTIONS, Settings
from qpsolve.options.values import Choice
from qpsolve.text.errors import InputError, quoted

if TYPE_CHECKING:
    from qpsolve.text.source import PathLike, Source


class Statement(NamedTuple):
    text: str
    file: str = ""
    line: int = 0  # 0 for an option given singly
    echoed: bool = True

    @property
    def sets_an_option(self) -> bool:
        return bool(first_word(self.text)) and not (self.line and first_word(self.text) in ("begin", "end"))


class Options:
    """An immutable sequence of option lines; later ones override earlier ones. Combine with `+`."""

    def __init__(self, statements: Iterable[Statement] = ()) -> None:
        self.statements = tuple(statements)

    def __add__(self, other: OptionsLike) -> Options:
        return Options(self.statements + as_options(other).statements)

    def value_of(self, option: Option[Any], routine: str | None) -> Any:
        """What the lines set one option to, or None."""
        choice = self.interpreted(routine)[0].get(option)
        return None if choice is None else choice.value

    def interpreted(self, routine: str | None) -> tuple[dict[Option[Any], Choice], list[Statement]]:
        """The choices that stand at the end, and the lines that are echoed."""
        choices: dict[Option[Any], Choice] = {}
        echo: list[Statement] = []
        listing = True
        for statement in self.statements:
            option, value = meaning(statement, routine) if statement.sets_an_option else (None, None)
            if option is Settings.echo:
                listing = bool(value)
                if not listing and echo and echo[-1].line and first_word(echo[-1].text) == "begin":
                    echo.pop()
            elif option is Settings.defaults:
                choices.clear()
            elif option is not None:
                choices[option] = Choice(value, statement.file, statement.line)
            if listing and statement.echoed:
                echo.append(statement)
        return choices, echo


OptionsLike: TypeAlias = Options | Mapping[str, Any] | Iterable[str] | os.PathLike[str] | None


def meaning(statement: Statement, routine: str | None) -> tuple[Option[Any], Any]:
    from qpsolve.options.keywords import interpret

    try:
        return interpret(statement.text, routine)
    except InputError as error:
        raise InputError(error.cause, statement.file, statement.line) from None


def first_word(line: str) -> str:
    from qpsolve.options.keywords import items

    return next(iter(items(line)), "").lower()


def read_options(path: PathLike) -> Options:
    """Read a Begin/End option file."""
    from qpsolve.text.source import load

    return options_in(load(path))


def options_in(source: Source, skip: int = 0) -> Options:
    """The first Begin/End block after `skip` lines."""
    lines = [Statement(text.rstrip(), source.name, k) for k, text in enumerate(source.lines(), 1)][skip:]
    words = [first_word(line.text) for line in lines]
    if "begin" not in words:
        first = next((line.line for line, word in zip(lines, words, strict=True) if word), 1)
        raise InputError("there is no Begin line; put the options between Begin and End", source.name, first)
    begin = words.index("begin")
    if "end" not in words[begin:]:
        raise InputError("this Begin has no End; the file may be cut short", source.name, lines[begin].line)
    end = words.index("end", begin)
    if "begin" in words[begin + 1 :]:
        second = lines[words.index("begin", begin + 1)].line
        raise InputError("a second Begin; keep all the options in one block", source.name, second)
    return Options(lines[begin : end + 1])


def as_options(given: OptionsLike) -> Options:
    if given is None:
        return Options()
    if isinstance(given, Options):
        return given
    if isinstance(given, os.PathLike):
        return read_options(given)
    if isinstance(given, str):
        if given.lower().endswith(".opt") and "\n" not in given:
            raise InputError(f"options are text, not a file's name; use read_options({quoted(given)})")
        from qpsolve.text.source import Source

        source = Source("options", given.encode())
        if "begin" in map(first_word, source.lines()):
            return options_in(source)
        given = source.lines()
    if isinstance(given, Mapping):
        given = [line_for(keyword, value) for keyword, value in given.items()]
    lines = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(text, str) for text in lines):
        raise InputError("options must be a mapping or lines of text; a start is given with start=")
    return Options(Statement(text, "options") for text in lines)


def line_for(keyword: str, value: Any) -> str:
    """`{"Print Level": 5}`, `{"print_level": 5}` and `{"Maximize": True}` as option lines."""
    keyword = keyword.replace("_", " ")
    if not isinstance(value, bool) and value is not None:
        return f"{keyword} = {value}"
    for option in OPTIONS:
        if keyword.lower() in map(str.lower, option.switches):
            if value is not False:
                return keyword
            # The opposite switch, or an empty line if there is none
            return "".join(phrase for phrase in option.switches if phrase.lower() != keyword.lower())
    if value is None:
        raise InputError(f"the option {quoted(keyword)} needs a value")
    return f"{keyword} = {'Yes' if value else 'No'}"
