"""The slips of those who type LP format: advice for a refusal, and legal names that mean something else."""

import re

from qpsolve.formats.lp.tokens import SECTIONS
from qpsolve.text.errors import InputError, suggestion

LONGEST_TYPED_LINE = 200  # bytes; a longer one gets no advice, so that no pattern takes long
LIKE_A_HEADER = 0.8  # an unknown word that is so similar to a header is taken for a misspelt one
FREE_VARIABLE = "a free variable is written 'x free', under Bounds"

# The marks of a slip on the line that was refused, with the advice. The first that fits counts.
ADVICE = (
    (r"(^|\s)(#|//|/\*)", "a comment starts with a backslash"),
    (r";$", "no line ends with a semicolon"),
    (r"=\s*[01]\s*=>|<->|^(?!.*[^<>=]=\s*\d+\s*->).*->", "an indicator is written b = 1 -> row"),
    (r"!=|<>", "there is no comparison for 'not equal'"),
    (r"(?i)^(max|min)\w*\s+\w+\s*=", "the objective's name is followed by a colon"),
    (r"(?i)^free\s+\w+$", FREE_VARIABLE),
    (r"^[^\W\d]\w*(\s+\w+)+\s*:", "a name has no blanks"),
    (r"(?<![\w.])[\d.]+\s*\(", "multiply the parentheses out"),
    (r"(?<![\w.])[\d.]+\s*/\s*\d", "write a fraction as a decimal number"),
    (r"(?<![\w(\[])[^\W\d]\w*\s*,\s", "bound each variable on a line of its own"),
    (
        r"^[^<>=]*[^\W\d][^<>=]*[<>=]+[^<>=:]*(?<![\d.])(?!(?i:inf))\b[^\W\d][^<>=]*$",
        "bring the variables to the left side",
    ),
)
# Likewise, but only where the refusal has these words. They come first.
ADVICE_BY_SECTION = (
    ("such as Subject To", r"^\w+\s*=", "the objective's name is followed by a colon"),
    ("in Bounds", r"^[^<>=]*\w\s*[+-]\s*\w", "a row belongs under Subject To"),
)
# Headers of other languages
FOREIGN_HEADERS = {
    "constraints": "the rows follow Subject To",
    "free": FREE_VARIABLE,
    "sos1": "sets follow SOS, each as name: S1:: x:1 y:2",
    "sos2": "sets follow SOS, each as name: S2:: x:1 y:2",
}
# A name that goes on with one of these. Each stands between line ends.
JOINED_NAME = re.compile(r"\n([^\n,;/(\[]++)(?:[,;]|/\d)[^\n]*+")
# Names that are more likely meant as mathematics, likewise
LIKE_A_NUMBER = re.compile(r"\n(?=[iInN(])(?i:inf|infinity|nan|\([^)\n]*)(?=\n)")
TYPOGRAPHIC_OPERATOR = re.compile("[\u2010-\u2015\u00d7\u00b7\u00f7\u00b2]")


def with_advice(error: InputError, text: bytes) -> InputError:
    """A header that is not known is read as a name, so the refusal may come a line after it."""
    is_of_syntax = error.cause.startswith("expected") or error.cause.endswith("is not a number")
    if not is_of_syntax or error.cause.endswith("?") or not error.line:
        return error
    lines = text.split(b"\n", error.line)[max(error.line - 2, 0) : error.line]
    typed = [
        line.decode(errors="ignore").partition("\\")[0].strip() if len(line) <= LONGEST_TYPED_LINE else ""
        for line in lines
    ]
    hints = [
        *map(header_advice, typed),
        *(
            f"; {hint}"
            for words, mark, hint in ADVICE_BY_SECTION
            if words in error.cause and re.search(mark, typed[-1])
        ),
        *(f"; {hint}" for mark, hint in ADVICE if re.search(mark, typed[-1])),
    ]
    return InputError(error.cause + next(filter(None, hints), ""), error.file, error.line)


def header_advice(line: str) -> str:
    words = " ".join(line.removesuffix(":").lower().replace("-", " ").split())
    if words in FOREIGN_HEADERS:
        return f"; {FOREIGN_HEADERS[words]}"
    if words in SECTIONS or not words.replace(" ", "").isalpha():
        return ""
    return suggestion(words, SECTIONS, LIKE_A_HEADER)


def doubtful_name(columns: list[str]) -> int | None:
    """The place of one such as `nan` or `(x`, or such as `x,y`, `x;` or `x/2` where x is a variable too."""
    names = "\n".join(["", *columns, ""])
    found = LIKE_A_NUMBER.search(names) or (not names.isascii() and TYPOGRAPHIC_OPERATOR.search(names))
    if not found and any(mark in names for mark in ",;/"):
        known = set(columns)
        found = next((joined for joined in JOINED_NAME.finditer(names) if joined[1] in known), None)
    return names.count("\n", 0, found.end()) - 1 if found else None
