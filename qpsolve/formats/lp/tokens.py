"""The kinds of token, and the words that open each section."""

NAME = 0
NUMBER = 1
PLUS = 2
MINUS = 3
LESS = 4  # the three comparisons are neighbours
GREATER = 5
EQUAL = 6
COLON = 7
DOUBLE_COLON = 8
ARROW = 9
OPEN = 10  # [
CLOSE = 11  # ]
TIMES = 12
POWER = 13
SLASH = 14
ILLEGAL = 15  # refused only if it is reached, since anything may follow End
END_OF_FILE = 16
BLANK = 17  # these three are kinds of byte only
NEWLINE = 18
COMMENT = 19

SYMBOLS = {
    **dict.fromkeys(map(chr, [*range(32), 127]), ILLEGAL),
    **dict.fromkeys(" \t\v\f", BLANK),
    **dict.fromkeys("0123456789", NUMBER),
    "\n": NEWLINE,
    "\\": COMMENT,
    "+": PLUS,
    "-": MINUS,
    "<": LESS,
    ">": GREATER,
    "=": EQUAL,
    ":": COLON,
    "[": OPEN,
    "]": CLOSE,
    "*": TIMES,
    "^": POWER,
}
KIND_OF_BYTE = bytes(SYMBOLS.get(chr(byte), NAME) for byte in range(256))

SPELLINGS = {
    "minimize": "minimize, minimise, minimum, min",
    "maximize": "maximize, maximise, maximum, max",
    "subject to": "subject to, such that, st, st., s.t., s.t",
    "lazy constraints": "lazy constraints, user cuts",
    "bounds": "bounds, bound",
    "general": "general, generals, gen, integer, integers, int",
    "binary": "binary, binaries, bin",
    "semi-continuous": "semi continuous, semis, semi",  # a hyphen counts as the blank
    "sos": "sos",
    "end": "end",
    "general constraints": "general constraints, gencons",
    "piecewise linear objectives": "pwlobj, pwl",
}
SECTIONS = {word: section for section, words in SPELLINGS.items() for word in words.split(", ")}
FIRST_OF_TWO_WORDS = {words.split()[0] for words in SECTIONS if " " in words}
INFINITIES = {"inf", "infinity"}
