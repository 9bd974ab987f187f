"""Reading a problem file of any kind, told by its content."""

import contextlib
import re
from collections.abc import Sequence

from qpsolve.formats.mps.dialect import Dialect
from qpsolve.formats.mps.reader import read_mps
from qpsolve.linalg.arrays import as_ints
from qpsolve.model.arguments import checked_indices
from qpsolve.model.problem import Problem
from qpsolve.options.statements import Options, OptionsLike, as_options
from qpsolve.text.errors import InputError, quoted, suggestion
from qpsolve.text.source import PathLike, Source, load

# The marks of files that people mistake for a problem
OTHER_FORMATS = (
    (rb"(?im)^[ \t]*(max|min)(imi[sz]e)?\s*:", "a model in lp_solve's format; lp_solve -wfmps writes MPS"),
    (
        rb"(?im)^[ \t]*(subject to|s\.t\.|st|such that)\s*:?\s*$",
        "LP format that does not begin with Minimize or Maximize",
    ),
    (rb"(?im)^[ \t]*begin\b", "an option file; give it with -o, after the problem file"),
    (rb"(?i)\A%%MatrixMarket", "a Matrix Market file; give it with --hessian, after the problem file"),
    (rb"\A\s*\{", "JSON; an earlier result is given with --start, after the problem file"),
    (rb"\A\s*<", "XML or HTML"),
    (rb"\A[gb]\d+ \d+ \d+", "an AMPL .nl file; have your modeller write MPS"),
    (rb"(?m)^[ \t]*(var|param|set) \w+", "an AMPL or MathProg model; have your modeller write MPS"),
    (rb"(?im)^ \*\*\* (e04|h02)", "a printout"),
    (rb"\A(?:[^\n,;]*[,;][^\n]*\n){2}", "CSV; least-squares data is given with --observations"),
)
# LP format begins with its sense, after comments and up to five lines of a title, which hold no model.
LP_COMMENTS = rb"(?:\s*+\\[^\n]*+\n)*+(?:[ \t\f\v]*+\n)*+"
LP_TITLE = rb"(?![ \t]*+(?:rows|objsense?|st|subject to|bounds)\s*?\n)(?!name\b|[ \t]*+begin\b)[^\n<=>;]*+\n"
LP_SENSE = rb"[ \t\f\v]*+(?:min|max)(?:imi[sz]e|imum)?(?=[\s:\\+\-\[])"
LP_BEGINNING = re.compile(rb"(?i)%b(?:%b%b){0,5}?(?=%b)" % (LP_COMMENTS, LP_TITLE, LP_COMMENTS, LP_SENSE))
LP_SOLVE_OBJECTIVE = re.compile(rb"\s*+\w++\s*+:[^;<=>\\]*+;")  # max: 3x + 2y;
NAMES_A_ROUTINE = re.compile(rb"(?i)e04|h02")  # a quick test that spares other files the NAG reader's import
HEAD_SIZE = 4000  # bytes that it looks at, as many as that reader does
SAMPLE_SIZE = 1 << 20  # bytes in which the marks of other formats are sought
SAMPLE_WIDTH = 200  # bytes of each line, so that no pattern takes long


def read(
    path: PathLike | None = None,
    *,
    observations: PathLike | None = None,
    response: str | None = None,
    hessian: PathLike | None = None,
    integers: str | Sequence[int] | None = None,
    options: OptionsLike = None,
    **dialect: str | None,
) -> Problem:
    """Read a problem from a file, compressed or not, or from standard input for '-'.

    observations  a CSV file of least-squares data, with which the path may be left out
    response      its column of observed values
    hessian       a Matrix Market file with H, for a problem file that holds none
    integers      more integer variables, first in branching order: indices from 0, or the text of
                  --integers, such as "2,3,x7", which counts from 1
    options       those of the solve, since the Problem Type says what an E04NCF data file holds

    The other keywords are those of `Dialect`. Warnings are kept in `problem.origin.warnings`.
    """
    if path is None and observations is None:
        raise InputError("give a problem file, or observations")
    if response is not None and observations is None:
        raise InputError("a response needs observations")
    if path is not None:
        problem, hessian_columns = problem_in(load(path), Dialect(**dialect), as_options(options))
        problem = with_its_hessian(problem, hessian_columns, hessian)
    elif hessian is not None:
        raise InputError("a Hessian needs a problem file")
    else:
        Dialect(**dialect).refuse("there is no problem file")
    if observations is not None:
        from qpsolve.formats.observations import with_observations

        problem = with_observations(None if path is None else problem, load(observations), response)
    return problem if integers is None else with_integers(problem, integers)


def with_its_hessian(problem: Problem, hessian_columns: int | None, path: PathLike | None) -> Problem:
    if path is not None:
        from qpsolve.formats.matrix_market import with_hessian

        return with_hessian(problem, load(path), hessian_columns)
    if hessian_columns:
        raise InputError("NCOLH is not 0, so the Hessian must be given with --hessian", problem.origin.file)
    return problem


def with_integers(problem: Problem, listed: str | Sequence[int]) -> Problem:
    if isinstance(listed, str):
        listed = variables_in(listed, problem)
    chosen = [*checked_indices(listed, "integers", problem.n).tolist(), *problem.integers.tolist()]
    return problem.replaced(integers=as_ints(list(dict.fromkeys(chosen))))


def variables_in(listed: str, problem: Problem) -> list[int]:
    """A word that is both a name and a number is the name."""
    index = {name: j for j, name in enumerate(problem.variable_names)}
    chosen = []
    for word in filter(None, map(str.strip, listed.split(","))):
        if word not in index and not (re.fullmatch("[0-9]{1,10}", word) and 1 <= int(word) <= problem.n):
            cause = f"{quoted(word)} is neither a variable nor a number from 1 to {problem.n}"
            raise InputError(cause + suggestion(word, index), "--integers")
        chosen.append(index[word] if word in index else int(word) - 1)
    return list(dict.fromkeys(chosen))


def problem_in(source: Source, dialect: Dialect, options: Options) -> tuple[Problem, int | None]:
    """The problem, and NCOLH if the file states it."""
    beginning = LP_BEGINNING.match(source.text)
    if not beginning or LP_SOLVE_OBJECTIVE.match(source.text, beginning.end()):
        return mps_or_data_in(source, dialect, options)
    from qpsolve.formats.lp.reader import read_lp

    try:
        problem = read_lp(source, beginning.end())
    except InputError as error:  # what seemed its sense may be the title of another file
        if b"\nENDATA" in source.text.upper():
            return mps_or_data_in(source, dialect, options)
        with contextlib.suppress(InputError):
            return mps_or_data_in(source, dialect, options)
        raise error from None
    dialect.refuse("this is in LP format", source.name)
    return problem, None


def mps_or_data_in(source: Source, dialect: Dialect, options: Options) -> tuple[Problem, int | None]:
    if NAMES_A_ROUTINE.search(source.text, 0, HEAD_SIZE):
        from qpsolve.formats.nag.reader import read_data_file, title_of

        if title := title_of(source):
            dialect.refuse("this is a NAG data file", source.name)
            return read_data_file(source, title, options)
    try:
        return read_mps(source, dialect), None
    except InputError as error:
        raise other_format(source) or error from None


def other_format(source: Source) -> InputError | None:
    """What a file that failed as MPS seems to be instead, if anything."""
    sample = b"\n".join(line[:SAMPLE_WIDTH].rstrip() for line in source.text[:SAMPLE_SIZE].split(b"\n"))
    if re.search(rb"(?im)^(rows|columns)$", sample):
        return None
    for pattern, description in OTHER_FORMATS:
        if found := re.search(pattern, sample):
            line = sample.count(b"\n", 0, found.start()) + 1
            cause = f"this is not a problem that qpsolve reads, but {description}"
            return InputError(cause, source.name, line)
    return None
