"""Reading a problem file of any kind, told by its content."""

import re

from qpsolve.formats.mps.dialect import Dialect
from qpsolve.formats.mps.reader import read_mps
from qpsolve.model.problem import Problem
from qpsolve.text.errors import InputError
from qpsolve.text.source import PathLike, Source, load

# The marks of files that people mistake for a problem
OTHER_FORMATS = (
    (
        rb"(?im)^[ \t]*(subject to|s\.t\.|st|such that)\s*:?\s*$",
        "a CPLEX LP file; have your modeller write MPS",
    ),
    (rb"(?im)^[ \t]*(max|min)(imi[sz]e)?\s*:", "an lp_solve LP file; have your modeller write MPS"),
    (rb"(?im)^[ \t]*begin\b", "an option file; give it with -o, after the problem file"),
    (rb"(?i)\A%%MatrixMarket", "a Matrix Market file; give it with --hessian, after the problem file"),
    (rb"\A\s*\{", "JSON; an earlier result is given with --start, after the problem file"),
    (rb"\A\s*<", "XML or HTML"),
    (rb"\A[gb]\d+ \d+ \d+", "an AMPL .nl file; have your modeller write MPS"),
    (rb"(?m)^[ \t]*(var|param|set) \w+", "an AMPL or MathProg model; have your modeller write MPS"),
    (rb"(?im)^ \*\*\* (e04|h02)", "a printout"),
)
SAMPLE_SIZE = 1 << 20


def read(path: PathLike, **dialect: str | None) -> Problem:
    """Read a problem from a file, compressed or not, or from standard input for '-'.

    The keywords are those of `Dialect`. Warnings are kept in `problem.origin.warnings`.
    """
    return problem_in(load(path), Dialect(**dialect))


def problem_in(source: Source, dialect: Dialect) -> Problem:
    try:
        return read_mps(source, dialect)
    except InputError as error:
        raise other_format(source) or error from None


def other_format(source: Source) -> InputError | None:
    sample = b"\n".join(line[:200].rstrip() for line in source.text[:SAMPLE_SIZE].split(b"\n"))
    if re.search(rb"(?im)^(rows|columns)$", sample):
        return None
    for pattern, description in OTHER_FORMATS:
        if found := re.search(pattern, sample):
            line = sample.count(b"\n", 0, found.start()) + 1
            return InputError(
                f"this is not a problem that qpsolve reads, but {description}", source.name, line
            )
    return None
