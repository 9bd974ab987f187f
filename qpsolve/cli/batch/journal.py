"""What a batch keeps as it goes: each problem's files, and a line in the journal from which it can resume."""

import contextlib
import hashlib
import json
import os
from collections.abc import Sequence
from typing import TextIO

from qpsolve.cli.batch.jobs import Job, Outcome, Rules
from qpsolve.cli.console import warn
from qpsolve.cli.paths import INPUTS, named_files
from qpsolve.text.errors import InputError, located
from qpsolve.text.output import replacing, write_errors

WORTH_ANOTHER_TRY = ("crashed", "bad_input", "interrupted")


def digest(*things: object) -> str:
    return hashlib.sha256(ascii(things).encode()).hexdigest()[:16]


def without_threads(rules: Rules) -> Rules:
    """They change no result, so a batch may be resumed with more or fewer."""
    return rules._replace(threads=None)


def fingerprint(job: Job) -> str:
    """It changes with the flags and with any input file, so that a stale result is never reused."""
    states = []
    for path in named_files(job.flags, INPUTS).values():
        with contextlib.suppress(OSError):
            status = os.stat(path)
            states.append((status.st_size, status.st_mtime_ns))
    flags = job.flags | {"threads": None}
    return digest(job.name, sorted(flags.items()), without_threads(job.rules), states)


class Journal:
    """It stays in --out. Without that it lies in the current folder, until the batch is complete."""

    def __init__(self, paths: Sequence[str], rules: Rules, resume: bool) -> None:
        self.out = rules.out
        self.is_needed = True  # until every job has its outcome
        self.path = os.path.join(
            self.out or "", f".qpsolve-batch-{digest(paths, without_threads(rules))}.jsonl"
        )
        self.earlier = self.read() if resume else {}  # the outcomes of an earlier run, by fingerprint
        self.fingerprints: dict[str, str] = {}  # by the job's name
        self.file: TextIO | None = None  # None if it cannot be written
        if self.out:
            with write_errors(self.out):
                os.makedirs(self.out, exist_ok=True)
        try:
            self.file = open(self.path, "a" if resume else "w", encoding="ascii")
        except OSError as error:
            self.give_up(error)

    def __enter__(self) -> "Journal":
        return self

    def __exit__(self, *_: object) -> None:
        with contextlib.suppress(OSError):
            if self.file is not None:
                self.file.close()
            if not os.path.getsize(self.path) or not (self.is_needed or self.out):
                os.remove(self.path)

    def give_up(self, error: OSError) -> None:
        cause = f"cannot write the journal ({error.strerror}), so --resume will repeat some work"
        warn(located(cause, self.path))
        if self.file is not None:
            with contextlib.suppress(OSError):
                self.file.close()
        self.file = None

    def read(self) -> dict[str, Outcome]:
        outcomes = {}
        with contextlib.suppress(OSError), open(self.path, "rb") as file:
            for line in file:
                with contextlib.suppress(ValueError, TypeError):  # a line that a kill cut short
                    key, fields = json.loads(line)
                    outcomes[key] = Outcome(**fields)
        return outcomes

    def finished(self, jobs: Sequence[Job]) -> dict[str, Outcome]:
        self.fingerprints = {job.name: fingerprint(job) for job in jobs}
        known = (job for job in jobs if self.fingerprints[job.name] in self.earlier)
        intact = (job for job in known if all(map(os.path.exists, self.files_of(job))))
        return {job.name: self.earlier[self.fingerprints[job.name]] for job in intact}

    def files_of(self, job: Job) -> dict[str, str]:
        """Each path, with the kind of text that goes there."""
        files = {job.stem + ".r": "printout"} if job.rules.update else {}
        if self.out:
            stem = os.path.join(self.out, job.name)
            files |= {stem + ".r": "printout", stem + ".json": "json"}
        return files

    def write_files(self, job: Job, texts: dict[str, str]) -> None:
        for path, kind in self.files_of(job).items():
            with write_errors(path):
                os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
            with replacing(path) as file:
                file.write(texts[kind])

    def keep(self, job: Job, outcome: Outcome) -> Outcome:
        """Write the job's files and its line. The outcome becomes a failure if a file cannot be written."""
        texts = outcome.texts
        outcome.texts = {}
        try:
            if texts:
                self.write_files(job, texts)
        except InputError as error:
            return job.failure("bad_input", str(error))
        if self.file is not None and outcome.status not in WORTH_ANOTHER_TRY:
            try:
                self.file.write("\n" + json.dumps([self.fingerprints[job.name], vars(outcome)]))
                self.file.flush()
            except OSError as error:
                self.give_up(error)
        return outcome
