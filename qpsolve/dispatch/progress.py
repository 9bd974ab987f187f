"""The course of a solve in one form for all methods, for progress displays and plots."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from qpsolve.runtime.events import DenseIterations, Event, Listener, NodeReport, SparseIterations


class Progress(NamedTuple):
    """What is not known is NaN. Objectives are in the problem's own sense."""

    number: int  # of iterations, or with integers of nodes
    objective: float
    infeasibility: float = math.nan  # the sum that phase 1 minimizes
    bound: float | None = None  # with integers


def reporting(progress: Callable[[Progress], object], maximize: bool, printer: Listener | None) -> Listener:
    def known(value: float) -> float:
        return (-value if maximize else value) if math.isfinite(value) else math.nan

    def listen(events: Sequence[Event]) -> None:
        if printer is not None:
            printer(events)
        for event in events:
            if isinstance(event, NodeReport):
                progress(Progress(event.nodes, known(event.incumbent), bound=known(event.bound)))
            elif isinstance(event, SparseIterations | DenseIterations):
                columns = event.iteration.tolist(), event.value.tolist(), event.is_objective.tolist()
                for iteration, value, is_objective in zip(*columns, strict=True):
                    values = (known(value), math.nan) if is_objective else (math.nan, value)
                    progress(Progress(int(iteration), *values))

    return listen
