"""Which flags name files, and the checks on them that come before any work."""

import os
import re
from collections.abc import Mapping
from typing import Any

from qpsolve.text.errors import InputError
from qpsolve.text.output import check_writable, is_stream

# Each parameter, with what messages call it
INPUTS = {
    "file": "the problem",
    "option_file": "--options",
    **{name: f"--{name}" for name in ("observations", "hessian", "start", "expect")},
}
OUTPUTS = {
    "json_file": "--json",
    "out": "the output",
    **{name: f"--{name}" for name in ("solution", "monitor", "plot")},
}
PROBLEM_SUFFIX = re.compile(r"\.(mps|qps|lp|d)(\.(gz|bz2|xz))?$", re.IGNORECASE)


def named_files(flags: Mapping[str, Any], roles: Mapping[str, str]) -> dict[str, str]:
    return {name: flags[name] for name in roles if flags.get(name) is not None}


def check_paths(flags: Mapping[str, Any]) -> None:
    """A result may replace the start that it came from, but no other input and no other output."""
    inputs, outputs = named_files(flags, INPUTS), named_files(flags, OUTPUTS)
    if list(inputs.values()).count("-") > 1:
        raise InputError("only one input can come from standard input", "qpsolve")
    if list(outputs.values()).count("-") > 1:
        raise InputError("only one output can go to standard output", "qpsolve")
    if "plot" in outputs:
        from qpsolve.report.plots import check_plottable

        check_plottable(outputs["plot"])
    taken = {identity(path): INPUTS[name] for name, path in reversed(inputs.items()) if path != "-"}
    for name, path in outputs.items():
        if path == "-" or is_stream(path):
            continue
        check_writable(path)
        role = taken.get(identity(path))
        if role is not None and not (role == "--start" and name in ("json_file", "solution")):
            raise InputError(f"{OUTPUTS[name]} would overwrite the file of {role}; choose another name", path)
        if name != "out":
            spare_problem(path, OUTPUTS[name])
        taken[identity(path)] = OUTPUTS[name]


def spare_problem(path: str, flag: str) -> None:
    """In `--csv *.mps` the flag's own file is forgotten, and the first problem takes its place."""
    if PROBLEM_SUFFIX.search(path) and os.path.isfile(path):
        raise InputError(f"{flag} would overwrite this problem file; name the output after {flag}", path)


def identity(path: str) -> object:
    """Equal for all the names of one file, whether or not it exists yet."""
    try:
        status = os.stat(path)
    except OSError:
        return os.path.realpath(path)
    return status.st_dev, status.st_ino
