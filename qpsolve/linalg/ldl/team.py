"""Shares an LDLᵀ among threads.

Small subtrees of the elimination tree are independent, and come first. The supernodes above them are taken in
order, as in a pipeline: a thread applies the updates that are ready, and waits for the rest. Compare Demmel,
Gilbert and Li (1999), An asynchronous parallel supernodal algorithm for sparse Gaussian elimination.
"""

import threading

import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.ldl.eliminator import Eliminator
from qpsolve.linalg.ldl.supernodes import Supernodes

MOMENT = 0.05  # seconds of waiting between looks at the clock
SUBTREES = 16  # about so many tasks for each thread, so that all finish together
SMALLEST_TASK = 100_000  # units of work, beside which handing a task over costs little


def has_started(thread: threading.Thread) -> bool:
    """Start it, unless the system has no more to give. The work is then left to the others."""
    try:
        thread.start()
    except RuntimeError:
        return False
    return True


class Team:
    def __init__(self, nodes: Supernodes, eliminators: list[Eliminator]) -> None:
        """One eliminator for each thread."""
        self.eliminators = eliminators
        work_before = np.asarray(nodes.work_before)
        grain = max(work_before[-1] / (SUBTREES * len(eliminators)), SMALLEST_TASK)
        subtree_start = nodes.subtree_starts()
        is_top = work_before[1:] - work_before[subtree_start] > grain
        sequence = as_ints(np.argsort(is_top, kind="stable"))
        rank = as_ints(np.argsort(sequence))
        for eliminator in eliminators:
            eliminator.follow(sequence, rank)

        # A task may end after a whole subtree, or after any supernode of the top.
        lowest_later_start = np.minimum.accumulate(np.where(is_top, nodes.count, subtree_start)[::-1])[::-1]
        may_end = is_top | (np.append(lowest_later_start[1:], nodes.count) > np.arange(nodes.count))
        ends = np.flatnonzero(may_end[sequence])
        shares = np.diff(work_before) / np.where(is_top, SMALLEST_TASK, grain)
        tasks_so_far = np.cumsum(shares[sequence])[ends].astype(int)
        is_last = np.diff(tasks_so_far, prepend=0) > 0
        self.limits = sorted({0, *(ends[is_last] + 1).tolist(), int((~is_top).sum()), nodes.count})

        # The current factorization, under `changed`
        self.changed = threading.Condition()
        self.taken = 0  # tasks
        self.finished: set[int] = set()
        self.first_unfinished = 0
        self.is_stopped = False

    def factorize(self, values: Floats) -> None:
        self.taken = 0
        self.finished.clear()
        self.first_unfinished = 0
        self.is_stopped = False
        own, *others = self.eliminators
        threads = []
        try:
            for other in others:
                if has_started(thread := threading.Thread(target=self.work, args=(other, values, False))):
                    threads.append(thread)
            self.work(own, values, True)
            for thread in threads:
                while thread.is_alive():
                    checkpoint()
                    thread.join(MOMENT)
        finally:
            with self.changed:
                self.is_stopped = True
                self.changed.notify_all()
            for thread in threads:
                thread.join()

    def work(self, eliminator: Eliminator, values: Floats, watches_clock: bool) -> None:
        while (task := self.next_task()) is not None:
            eliminator.take(values, self.limits[task], self.limits[task + 1])
            while not eliminator.run(self.limits[self.first_unfinished]):
                if watches_clock:
                    checkpoint()
                if not self.wait_for(eliminator.awaited):
                    return
            self.finish(task)
            if watches_clock:
                checkpoint()

    def next_task(self) -> int | None:
        with self.changed:
            if self.is_stopped or self.taken == len(self.limits) - 1:
                return None
            self.taken += 1
            return self.taken - 1

    def wait_for(self, rank: int) -> bool:
        """For a moment at most, so that the clock is still watched. Return whether to go on."""
        with self.changed:
            self.changed.wait_for(
                lambda: self.is_stopped or self.limits[self.first_unfinished] > rank, MOMENT
            )
            return not self.is_stopped

    def finish(self, task: int) -> None:
        with self.changed:
            self.finished.add(task)
            while self.first_unfinished in self.finished:
                self.first_unfinished += 1
            self.changed.notify_all()
