"""A job's trip to a worker on another machine: it carries its input files, and brings back what it writes."""

import os
import pickle
import re
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from qpsolve.cli.batch.jobs import Job, Outcome
from qpsolve.cli.batch.work import run_job
from qpsolve.cli.paths import INPUTS, OUTPUTS, check_paths, named_files
from qpsolve.text.errors import InputError, quoted
from qpsolve.text.output import write_bytes

UNIT_FILE = re.compile(r"fort\.[0-9]+")

Files = dict[str, bytes]  # by the parameter of `solve` that names each, or as fort.N
Reply = tuple[str, str | None, Any]  # the worker's host, its version of qpsolve, and what the call returned


def version_guard() -> Callable[[str, bytes | None], Reply]:
    """A local function is sent by value, so it runs even on a worker that could not unpickle the call."""

    def qpsolve_job(version: str, call: bytes | None) -> tuple[str, str | None, Any]:
        import pickle
        import socket

        try:
            from qpsolve import __version__ as found
        except ImportError:
            return socket.gethostname(), None, None
        return socket.gethostname(), found, pickle.loads(call)() if call and found == version else None

    return qpsolve_job


def packed(job: Job) -> bytes:
    check_paths(job.flags)
    try:
        inputs = {name: Path(path).read_bytes() for name, path in named_files(job.flags, INPUTS).items()}
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", error.filename) from None
    return pickle.dumps(partial(run_remotely, job, inputs))


def run_remotely(job: Job, inputs: Files) -> tuple[Outcome, Files]:
    from qpsolve.dispatch.run import unit_files_in

    with tempfile.TemporaryDirectory(prefix="qpsolve-") as folder:
        files = named_files(job.flags, INPUTS | OUTPUTS)
        suffixes = {name: Path(path).suffix or ".txt" for name, path in files.items()}
        staged = {name: os.path.join(folder, name + suffix) for name, suffix in suffixes.items()}
        for name, content in inputs.items():
            Path(staged[name]).write_bytes(content)
        with unit_files_in(folder):
            outcome = run_job(replace(job, flags=job.flags | staged))
        for name, path in staged.items():
            outcome.messages = [message.replace(path, files[name]) for message in outcome.messages]
        units = {name: os.path.join(folder, name) for name in filter(UNIT_FILE.fullmatch, os.listdir(folder))}
        outputs = units | named_files(staged, OUTPUTS)
        written = {name: Path(path).read_bytes() for name, path in outputs.items() if os.path.exists(path)}
    return replace(outcome, file=files["file"]), written


def unpacked(job: Job, outcome: Outcome, written: Files) -> Outcome:
    """Put each file where a local job would have: fort.N goes in the current folder."""
    paths = named_files(job.flags, OUTPUTS) | {name: name for name in filter(UNIT_FILE.fullmatch, written)}
    if strays := written.keys() - paths.keys():
        return job.failure("crashed", f"its worker sent {quoted(min(strays))}, which is no file of this job")
    try:
        for name, content in written.items():
            write_bytes(paths[name], content)
    except InputError as error:
        return job.failure("bad_input", str(error))
    return outcome
