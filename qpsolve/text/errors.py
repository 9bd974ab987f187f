"""How bad input is reported: where it is, what is wrong, and how to mend it."""

from collections.abc import Iterable

LONGEST_QUOTE = 200  # characters of the user's text that a message repeats
MOST_CANDIDATES = 200_000  # names searched for a suggestion, which must not take longer than the read
SHORTLIST = 2000  # of those, the nearest by their letters, which go on to the slow comparison


class InputError(ValueError):
    """A file, option or argument that cannot be used. `str()` gives `file:line: cause`."""

    def __init__(self, cause: str, file: str = "", line: int = 0) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file  # empty if there is none
        self.line = line  # from 1, or 0 if there is none

    def __str__(self) -> str:
        return located(self.cause, self.file, self.line)


def located(message: str, file: str = "", line: int = 0) -> str:
    place = f"{file}:{line}" if file and line else file
    return printable(f"{place}: {message}" if place else message)


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot move the cursor or start a new line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= LONGEST_QUOTE else f"'{text[:LONGEST_QUOTE]}...'"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def suggestion(word: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """'; did you mean ...?' with the nearest known word, or nothing if none is near."""
    import difflib
    import itertools

    wanted = word.casefold()[:LONGEST_QUOTE]
    spelling = {name.casefold()[:LONGEST_QUOTE]: name for name in itertools.islice(known, MOST_CANDIDATES)}
    letters = set(wanted)
    likely = sorted(spelling, key=lambda name: len(letters.symmetric_difference(name)))[:SHORTLIST]
    nearest = difflib.get_close_matches(wanted, likely, n=1, cutoff=cutoff)
    return f"; did you mean {quoted(spelling[nearest[0]])}?" if nearest else ""
