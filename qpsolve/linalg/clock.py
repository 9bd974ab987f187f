"""The time limit and Ctrl-C, where a kernel deep inside a solve can see them.

A solve runs within `with clock:`. Python code that may take long calls `checkpoint` between its pieces;
compiled code has an `Alarm`. Outside a solve, nothing is ever stopped.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from contextvars import ContextVar, Token

MANY_ENTRIES = 1_000_000  # a few passes over fewer are too short to need a look at the clock


class Stopped(Exception):
    """A limit or Ctrl-C came in the middle of something that leaves no partial result."""


class Clock:
    def __init__(self, interrupted: Callable[[], bool] | None = None) -> None:
        self.tokens: list[Token[Clock | None]] = []  # one for each `with` that is open
        self.restart(time.perf_counter(), interrupted)

    def restart(self, began: float, interrupted: Callable[[], bool] | None) -> None:
        """For another solve by the same methods, which hold on to their clock."""
        self.began = began
        self.limit = math.inf  # seconds
        self.work = 0  # counted so far by the methods of the solve; unlike the time, it is repeatable
        self.interrupted = interrupted  # asked at each look, until it says yes
        self.was_interrupted = False
        self.deferred: BaseException | None = None  # raised where compiled code could not pass it on

    def __enter__(self) -> Clock:
        self.tokens.append(RUNNING.set(self))
        return self

    def __exit__(self, *_: object) -> None:
        RUNNING.reset(self.tokens.pop())
        self.raise_deferred()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    def must_stop(self) -> bool:
        """Once true, it stays true."""
        self.raise_deferred()
        if not self.was_interrupted and self.interrupted is not None:
            self.was_interrupted = bool(self.interrupted())
        return self.was_interrupted or self.seconds >= self.limit

    def raise_deferred(self) -> None:
        if self.deferred is not None:
            error, self.deferred = self.deferred, None
            raise error


RUNNING: ContextVar[Clock | None] = ContextVar("clock", default=None)


def running_clock() -> Clock:
    return RUNNING.get() or Clock()


def checkpoint_after(entries: int) -> None:
    """After a few passes over so many entries, which are worth it only if they are many."""
    if entries > MANY_ENTRIES:
        checkpoint()


def checkpoint() -> None:
    if running_clock().must_stop():
        raise Stopped
