"""A line of progress on standard error, shown only on a terminal and once the work has taken a while."""

import math
import sys
import time
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from qpsolve.dispatch.progress import Progress

DELAY = 0.7  # seconds before the line appears, so that quick work shows none
INTERVAL = 0.1  # seconds between redrawings


class Display:
    """It is drawn by `tick` alone: a thread of its own would make it unsafe to fork workers."""

    def __init__(self, total: int | None = None, wanted: bool = True) -> None:
        self.enabled = wanted and sys.stderr.isatty()
        self.total = total  # of the things to be done, if that is known
        self.began = time.monotonic()
        self.due = self.began + DELAY  # when it is next drawn
        self.bar: Any = None  # rich's `Progress`, while it is shown

    def __enter__(self) -> "Display":
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def clear(self) -> None:
        if self.bar is not None:
            self.bar.stop()
            self.bar = None

    def tick(self, text: str, done: int = 0) -> None:
        if not self.enabled:
            return
        now = time.monotonic()
        if now < self.due:
            return
        self.due = now + INTERVAL
        if self.bar is None:
            self.open()
        description = f"{now - self.began:.0f} s  {text}"
        self.bar.update(self.task, description=description, completed=done, refresh=True)

    def open(self) -> None:
        from rich import progress
        from rich.console import Console

        counts = [] if self.total is None else [progress.BarColumn(), progress.MofNCompleteColumn()]
        self.bar = progress.Progress(
            progress.SpinnerColumn(),
            *counts,
            progress.TextColumn("{task.description}", markup=False),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self.task = self.bar.add_task("", total=self.total)
        self.bar.start()


def described(step: "Progress | None") -> str:
    if step is None:
        return "starting"
    figures = {"objective": step.objective, "infeasibility": step.infeasibility, "bound": step.bound}
    parts = [f"{'iteration' if step.bound is None else 'node'} {step.number:,}"]
    for name, value in figures.items():
        if value is not None and not math.isnan(value):
            parts.append(f"{name} {value:.7g}")
    return ", ".join(parts)
