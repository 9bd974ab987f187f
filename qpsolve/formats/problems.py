"""Reading a problem file of any kind, told by its content."""

import re

from qpsolve.formats.mps.dialect import Dialect
from qpsolve.formats.mps.reader import read_mps
from qpsolve.linalg.arrays import as_ints
from qpsolve.model.problem import Problem
from qpsolve.options.statements import Options, OptionsLike, as_options
from qpsolve.text.errors import InputError, quoted, suggestion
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
    (rb"\A(?:[^\n,;]*[,;][^\n]*\n){2}", "CSV; least-squares data is given with --observations"),
)
NAMES_A_ROUTINE = re.compile(rb"(?i)e04|h02")
SAMPLE_SIZE = 1 << 20


def read(
    path: PathLike | None = None,
    *,
    observations: PathLike | None = None,
    response: str | None = None,
    hessian: PathLike | None = None,
    integers: str | None = None,
    options: OptionsLike = None,
    **dialect: str | None,
) -> Problem:
    """Read a problem from a file, compressed or not, or from standard input for '-'.

    observations  a CSV file of least-squares data, with which the path may be left out
    response      its column of observed values
    hessian       a Matrix Market file with H, for a problem file that holds none
    integers      names or numbers from 1, as in "2,3,x7": more integer variables, first in branching order
    options       those of the solve, since the Problem Type says what an E04NCF data file holds

    The other keywords are those of `Dialect`. Warnings are kept in `problem.origin.warnings`.
    """
    problem = None
    if path is not None:
        problem, leading = problem_in(load(path), Dialect(**dialect), as_options(options))
        if hessian is not None:
            from qpsolve.formats.matrix_market import with_hessian

            problem = with_hessian(problem, load(hessian), leading)
        elif leading:
            raise InputError(
                "NCOLH is not 0, so the Hessian must be given with --hessian", problem.origin.file
            )
    elif hessian is not None:
        raise InputError("a Hessian needs a problem file")
    if observations is not None:
        from qpsolve.formats.observations import with_observations

        problem = with_observations(problem, load(observations), response)
    elif problem is None or response is not None:
        raise InputError(
            "give a problem file, or observations" if problem is None else "a response needs observations"
        )
    return problem if integers is None else with_integers(problem, integers)


def with_integers(problem: Problem, listed: str) -> Problem:
    """A word that is both a name and a number is the name."""
    index = {name: j for j, name in enumerate(problem.variable_names)}
    chosen = []
    for word in filter(None, map(str.strip, listed.split(","))):
        if word not in index and not (re.fullmatch("[0-9]{1,10}", word) and 1 <= int(word) <= problem.n):
            cause = f"{quoted(word)} is neither a variable nor a number from 1 to {problem.n}"
            raise InputError(cause + suggestion(word, index), "--integers")
        chosen.append(index[word] if word in index else int(word) - 1)
    return problem.replaced(integers=as_ints(list(dict.fromkeys([*chosen, *problem.integers.tolist()]))))


def problem_in(source: Source, dialect: Dialect, options: Options) -> tuple[Problem, int | None]:
    """The problem, and NCOLH if the file states it."""
    if NAMES_A_ROUTINE.search(source.text, 0, 4000):
        from qpsolve.formats.nag_data import DataFile, title_of

        if title := title_of(source):
            data = DataFile(source, *title, options)
            problem = data.problem()
            unused = [f"--{name.replace('_', '-')}" for name, value in dialect._asdict().items() if value]
            if unused:
                raise InputError(f"{unused[0]} is for MPS files, and this is a NAG data file", source.name)
            return problem, data.hessian_columns
    try:
        return read_mps(source, dialect), None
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
