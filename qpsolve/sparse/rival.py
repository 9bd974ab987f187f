"""The barrier method as the simplex method's rival in a `Race`, with a clock and a log of its own.

With a second thread it runs ahead, and its prices, log and answer wait in a queue until their turn. So the
outcome is the same for any number of threads.
"""

import queue
import threading
from collections.abc import Generator, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from qpsolve.linalg.clock import Clock, Stopped
from qpsolve.linalg.ldl.elimination_tree import EliminationTree
from qpsolve.linalg.ldl.ordering import best_ordering, price_of_search, quick_ordering
from qpsolve.linalg.ldl.team import has_started
from qpsolve.model.solution import Solution
from qpsolve.runtime.control import Control
from qpsolve.runtime.events import Event, Factorization, SparseIterations, Stage
from qpsolve.sparse.barrier.kkt import KKT, off_diagonal_part
from qpsolve.sparse.barrier.lp import by_barrier
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.log import SparseLog

MOMENT = 0.02  # seconds of waiting between looks for Ctrl-C
LARGEST_FACTOR = 500_000_000  # entries of L, beyond which the barrier does not race: 4 GB

# The price of the barrier method with its crossover, in counted work
ITERATIONS = 40
PER_FLOP = 0.018  # in one iteration
PER_ENTRY_OF_L = 6
PER_ENTRY = 2  # of the KKT matrix
PER_ITEM = 125  # a variable or a row
SEARCH_PREMIUM = 4  # times the work of a search for a better order, which may gain nothing


class Turn(NamedTuple):
    """How a stage ended."""

    price: float  # of going on; infinite after the last stage
    solution: Solution | None
    iterations: int
    work: int  # of all the stages so far


def price_of(tree: EliminationTree) -> float:
    factors = PER_FLOP * tree.flops + PER_ENTRY_OF_L * tree.entries
    return float(ITERATIONS * (factors + PER_ENTRY * tree.graph.nnz + PER_ITEM * tree.n))


class Rival:
    def __init__(self, form: ScaledForm, host: Control) -> None:
        """`form` and `host` are the simplex method's."""
        self.host = host
        self.is_cancelled = False
        self.clock = Clock(self.is_interrupted)
        self.clock.began, self.clock.limit = host.clock.began, host.clock.limit
        with self.clock:
            self.control = Control()
        self.control.threads = host.threads
        self.control.listener = self.hand_on if host.logging else None
        self.control.detailed = host.detailed
        self.log = SparseLog(host.logging, host.detailed)
        self.stages = self.solve(form.sibling(self.log))
        self.offset = 0  # the simplex method's iterations before this turn
        self.thread: threading.Thread | None = None  # in which it runs ahead
        self.waiting: queue.SimpleQueue[Turn | list[Event] | BaseException] = queue.SimpleQueue()

    def solve(self, form: ScaledForm) -> Generator[float, None, Solution | None]:
        """Yields a price before each stage but the first."""
        n = form.problem.n
        tree = quick_ordering(off_diagonal_part(form.H, form.A), n)
        if search := price_of_search(tree, n):
            yield min(SEARCH_PREMIUM * search, price_of(tree))
            tree = best_ordering(tree, n)
        if tree.entries > LARGEST_FACTOR:
            return None
        yield price_of(tree)
        solution = by_barrier(form, KKT(form.H, form.A, tree), self.control)
        self.control.report(self.log)
        return None if solution is None or solution.status == "numerical_error" else solution

    def next_stage(self) -> Turn:
        with self.clock, np.errstate(all="ignore"):
            try:
                return Turn(next(self.stages), None, 0, self.clock.work)
            except StopIteration as end:
                return Turn(inf, end.value, self.log.iteration, self.clock.work)
            except (Stopped, MemoryError):
                return Turn(inf, None, self.log.iteration, self.clock.work)

    def take_turn(self, log: SparseLog) -> Turn:
        """One stage, whose lines follow those of the simplex method's log."""
        self.offset = log.iteration
        if self.thread is None:
            self.log.iteration_limit = log.iteration_limit - log.iteration
            return self.next_stage()
        self.control.threads = self.host.threads
        turn = self.await_turn()
        self.control.threads = self.host.threads - 1
        return turn

    def run_ahead(self) -> None:
        self.control.threads = self.host.threads - 1
        self.thread = threading.Thread(target=self.run_all_stages, name="barrier")
        if not has_started(self.thread):
            self.thread = None

    def run_all_stages(self) -> None:
        try:
            price = 0.0
            while price < inf and not self.is_cancelled:
                turn = self.next_stage()
                self.waiting.put(turn)
                price = turn.price
            self.waiting.put(Turn(inf, None, 0, self.clock.work))
        except BaseException as error:
            self.waiting.put(error)

    def await_turn(self) -> Turn:
        while True:
            if self.host.clock.must_stop() and self.host.clock.was_interrupted:
                self.is_cancelled = True
            try:
                item = self.waiting.get(timeout=MOMENT)
            except queue.Empty:
                continue
            if isinstance(item, BaseException):
                raise item
            if isinstance(item, Turn):
                return item
            self.print(item)

    def hand_on(self, events: Sequence[Event]) -> None:
        if self.thread is None:
            self.print(events)
        else:
            self.waiting.put(list(events))

    def print(self, events: Sequence[Event]) -> None:
        assert self.host.listener is not None
        self.host.listener([self.renumbered(event) for event in events])

    def renumbered(self, event: Event) -> Event:
        if isinstance(event, SparseIterations):
            return event._replace(iteration=event.iteration + self.offset)
        if isinstance(event, Stage | Factorization):
            return event._replace(iteration=event.iteration + self.offset)
        return event

    def is_interrupted(self) -> bool:
        """The user's function is asked only in the thread that called the solver."""
        if self.thread is None:
            return self.host.clock.must_stop() and self.host.clock.was_interrupted
        return self.is_cancelled

    def cancel(self) -> None:
        """For good. Whatever refers back to the rival lets go, so that its memory is freed at once."""
        self.is_cancelled = True
        if self.thread is not None:
            self.thread.join()
        self.stages.close()
        self.clock.interrupted = None
        self.control.listener = None
