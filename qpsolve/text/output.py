"""Output files that are replaced whole or not at all."""

import contextlib
import os
import stat
from collections.abc import Iterator
from typing import TextIO

from qpsolve.text.errors import InputError
from qpsolve.text.source import PathLike


def check_writable(path: PathLike) -> None:
    """Refuse now what could not be written after a long solve."""
    name = os.fspath(path)
    folder = os.path.dirname(os.path.realpath(name))
    if os.path.isdir(name) or name.endswith(os.sep):
        raise InputError("cannot write here: it is a folder", name)
    if is_stream(name):
        return
    if not os.path.isdir(folder):
        raise InputError("cannot write here: the folder does not exist", name)
    if os.path.exists(name) and not os.access(name, os.W_OK):
        raise InputError("cannot write here: the file is read-only", name)
    with write_errors(name):
        draft = draft_name(name)
        open(draft, "x").close()
        os.remove(draft)


def is_stream(name: str) -> bool:
    """Devices and pipes, such as /dev/stdout, are written in place."""
    return os.path.exists(name) and not os.path.isfile(name) and not os.path.isdir(name)


def draft_name(name: str) -> str:
    return os.path.join(os.path.dirname(os.path.realpath(name)), f".qpsolve-{os.urandom(6).hex()}.tmp")


@contextlib.contextmanager
def write_errors(name: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror or error}", name) from None


@contextlib.contextmanager
def replacing(path: PathLike) -> Iterator[TextIO]:
    """Write a draft beside the file, and rename it over the file once it is complete."""
    name = os.fspath(path)
    with write_errors(name):
        if is_stream(name):
            with open(name, "w", encoding="utf-8", newline="") as file:
                yield file
            return
        draft = draft_name(name)
        try:
            with open(draft, "x", encoding="utf-8", newline="") as file:
                yield file
            if os.path.exists(name):
                os.chmod(draft, stat.S_IMODE(os.stat(name).st_mode))
            os.replace(draft, os.path.realpath(name))
        finally:
            with contextlib.suppress(FileNotFoundError):
                os.remove(draft)


def write_bytes(path: PathLike, content: bytes) -> None:
    with replacing(path) as file:
        file.buffer.write(content)
