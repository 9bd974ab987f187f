"""What a batch consists of: each problem, with the flags that the files beside it give."""

import os
import re
import shlex
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import click

from qpsolve.cli import solve
from qpsolve.cli.exit_codes import BAD_INPUT, CRASHED
from qpsolve.cli.paths import INPUTS, OUTPUTS, PROBLEM_SUFFIX, identity, named_files
from qpsolve.model.result import EXIT_CODES
from qpsolve.text.errors import InputError, located
from qpsolve.text.source import load

FAILURES = EXIT_CODES | {"bad_input": BAD_INPUT, "crashed": CRASHED}
MARK_OF_A_PRINTOUT = re.compile(rb"(?i)e04[mn][a-z]|h02c[a-z]")
LP_SUFFIX = re.compile(r"\.lp(\.(gz|bz2|xz))?$", re.IGNORECASE)
ANY_SUFFIX = re.compile(r"(?<=[^/\\])(\.[^./\\]*?)?(\.(gz|bz2|xz))?$", re.IGNORECASE)


class Rules(NamedTuple):
    """The flags of `batch` that bear on each problem."""

    update: bool
    check: bool
    rtol: float
    atol: float
    log: bool
    time_limit: float | None
    out: str | None
    threads: int | None = None


@dataclass
class Outcome:
    """`exit_code` is what this problem contributes to that of the batch."""

    name: str
    file: str
    status: str
    exit_code: int
    objective: float | None = None
    iterations: int | None = None
    seconds: float = 0.0
    reference: str = ""  # "matches", "differs" or "written"
    messages: list[str] = field(default_factory=list)
    texts: dict[str, str] = field(default_factory=dict)  # "printout" and "json", until they are written


@dataclass
class Job:
    name: str
    stem: str  # the problem's path without its suffix
    flags: dict[str, Any]  # the parameters of `solve`
    rules: Rules
    fault: str = ""  # why it cannot run

    @property
    def neighbours(self) -> list[str]:
        return [self.beside(".args") or self.stem + ".args", self.stem + ".r"]

    def beside(self, suffix: str) -> str | None:
        """The problem's file with this suffix, in small letters or in capitals."""
        return next(filter(os.path.exists, (self.stem + suffix, self.stem + suffix.upper())), None)

    def failure(self, status: str, message: str = "") -> Outcome:
        messages = [message] if message else []
        return Outcome(self.name, self.flags["file"], status, FAILURES[status], messages=messages)


Arrival = tuple[Job, Outcome] | None  # None comes now and then while no job has ended


def find_jobs(paths: Sequence[str], rules: Rules, tell: Callable[[str], None] | None = None) -> list[Job]:
    """A name is the path below the folder that all problems share, so it is the same from anywhere."""
    files = {os.path.abspath(file): file for path in paths for file in files_in(path)}
    if not files:
        raise InputError("there is no .mps, .qps, .lp or .d file here", " ".join(paths))
    if rules.check:
        named = set(map(os.path.abspath, paths))
        for absolute, file in list(files.items()):
            if LP_SUFFIX.search(file) and absolute not in named and not has_reference(file, rules):
                del files[absolute]
                if tell is not None:
                    tell(located("passed over, since it has no reference; --update writes one", file))
        if not files:
            raise InputError("no problem here has a reference; --update writes them", " ".join(paths))
    root = os.path.commonpath([os.path.abspath(p if os.path.isdir(p) else os.path.dirname(p)) for p in paths])
    stems = Counter(map(stem_of, files))
    defaults = solve_flags([])
    jobs = []
    for absolute, file in files.items():
        shared = stems[stem_of(absolute)] > 1
        name = os.path.relpath(absolute if shared else stem_of(absolute), root)
        job = Job(name, stem_of(file), defaults | {"file": file}, rules)
        try:
            check_reference(job, shared)
            add_flags(job)
        except InputError as error:
            job.fault = str(error)
        jobs.append(job)
    return jobs


def has_reference(file: str, rules: Rules) -> bool:
    """NAME.r, or one that NAME.args names. Faulty arguments count, so that their fault is reported."""
    job = Job(file, stem_of(file), {}, rules)
    arguments = job.beside(".args")
    try:
        return os.path.exists(job.stem + ".r") or bool(arguments and flags_in(arguments)["expect"])
    except InputError:
        return True


def check_reference(job: Job, is_shared: bool) -> None:
    file = job.flags["file"]
    rules = job.rules
    reference = job.stem + ".r"
    if is_shared and (rules.update or rules.check):
        raise InputError(f"another problem would have the same reference, {reference}; rename one", file)
    if rules.out and identity(os.path.join(rules.out, job.name + ".r")) == identity(reference):
        raise InputError("--out would overwrite the reference; choose another folder", file)
    if rules.update and os.path.isfile(reference) and os.path.getsize(reference):
        if not MARK_OF_A_PRINTOUT.search(load(reference).text):  # an R script has the same suffix
            raise InputError("this is not a printout, so --update leaves it alone; move it away", reference)


def files_in(path: str) -> Iterator[str]:
    if not os.path.isdir(path):
        yield os.path.join(".", path) if path == "-" else path
    for folder, folders, names in os.walk(path):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        problems = [
            name for name in sorted(names) if PROBLEM_SUFFIX.search(name) and not name.startswith(".")
        ]
        others = {stem_of(name) for name in problems if not LP_SUFFIX.search(name)}
        for name in problems:
            if not (LP_SUFFIX.search(name) and stem_of(name) in others):  # that is a copy of the other
                yield os.path.join(folder, name)


def stem_of(file: str) -> str:
    return ANY_SUFFIX.sub("", file, count=1)


def solve_flags(words: list[str]) -> dict[str, Any]:
    return solve.command.make_context("solve", words, help_option_names=[]).params


def add_flags(job: Job) -> None:
    """NAME.args has the last word."""
    flags = job.flags
    rules = job.rules
    if arguments := job.beside(".args"):
        flags |= flags_in(arguments) | {"file": flags["file"]}
    for name, suffix in ("option_file", ".opt"), ("start", ".start"):
        flags[name] = flags[name] or job.beside(suffix)
    for name in "rtol", "atol", "log":
        flags[name] = flags[name] or getattr(rules, name)
    for name in "time_limit", "threads":
        if flags[name] is None:
            flags[name] = getattr(rules, name)
    if rules.update:
        flags["expect"] = None
        flags["quiet"] = False
    if rules.check and flags["expect"] is None:
        reference = job.stem + ".r"
        flags["expect"] = reference
        if not os.path.exists(reference):
            raise InputError("there is no such reference; --update writes it", reference)


def flags_in(path: str) -> dict[str, Any]:
    """Words as a shell splits them, but a backslash is itself. Paths start from the file's own folder."""
    splitter = shlex.shlex(load(path).text.decode(), posix=True)
    splitter.whitespace_split = True
    splitter.escape = ""
    try:
        flags = solve_flags(list(splitter))
    except ValueError:
        raise InputError("a quotation is not closed", path, splitter.lineno) from None
    except click.ClickException as error:
        raise InputError(error.format_message(), path) from None
    if flags["file"] is not None:
        raise InputError(f"'{flags['file']}' is not a flag of solve", path)
    for name, file in named_files(flags, INPUTS | OUTPUTS).items():
        if file == "-":
            raise InputError("a batch has no standard input or output for its problems; name a file", path)
        flags[name] = os.path.join(os.path.dirname(path), file)
    return flags
