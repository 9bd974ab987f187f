"""The terminal: messages on standard error, closed pipes, and Ctrl-C."""

import contextlib
import io
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from typing import TextIO


def complain(message: str) -> None:
    print(message, file=sys.stderr)


def warn(message: str) -> None:
    complain(f"warning: {message}")


def discard_standard_output() -> None:
    """Python flushes it on exit, which would fail again."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


class UntilClosed(io.TextIOBase):
    """Standard output, which goes quiet rather than fails when its reader has had enough."""

    def write(self, text: str) -> int:
        try:
            sys.stdout.write(text)
        except BrokenPipeError:
            discard_standard_output()
        return len(text)

    def flush(self) -> None:
        try:
            sys.stdout.flush()
        except BrokenPipeError:
            discard_standard_output()


class Copying(io.TextIOBase):
    """Passes text on, and keeps a copy."""

    def __init__(self, copy: TextIO, onward: TextIO | None) -> None:
        self.copy = copy
        self.onward = onward

    def write(self, text: str) -> int:
        if self.onward is not None:
            self.onward.write(text)
        return self.copy.write(text)

    def flush(self) -> None:
        if self.onward is not None and not self.onward.closed:
            self.onward.flush()


@contextlib.contextmanager
def patient_interrupt() -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C only makes the yielded function return True; a second one interrupts as usual."""
    pressed = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield pressed.is_set
        return

    def handle(*_: object) -> None:
        if pressed.is_set():
            raise KeyboardInterrupt
        pressed.set()

    previous = signal.signal(signal.SIGINT, handle)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, previous)
