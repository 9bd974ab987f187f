"""Worker processes with one job each at a time, so that a death or a hang is known to be that job's."""

import math
import multiprocessing
import os
import signal
import sys
import time
from collections import deque
from collections.abc import Iterator
from multiprocessing.connection import Connection, wait
from typing import Any

from qpsolve.cli.batch.jobs import Arrival, Job, Outcome
from qpsolve.cli.batch.work import run_job

GRACE = 10.0  # seconds beyond twice the time limit, for reading and printing, before a worker is killed
TICK = 0.2  # seconds of waiting, after which the display is renewed and the deadlines are looked at


def serve(pipe: Connection, inherited: list[Connection]) -> None:
    """A worker ends by itself if the batch is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for other in inherited:
        other.close()
    parent = os.getppid()
    try:
        while True:
            pipe.send(run_job(pipe.recv(), lambda: os.getppid() != parent))
    except (EOFError, OSError):
        return


class Worker:
    def __init__(self, others: list["Worker"]) -> None:
        forks = sys.platform == "linux"
        context: Any = multiprocessing.get_context("fork" if forks else "spawn")
        self.pipe, far_end = context.Pipe()
        inherited = [worker.pipe for worker in (self, *others)] if forks else []
        self.process = context.Process(target=serve, args=(far_end, inherited), daemon=True)
        self.process.start()
        far_end.close()

    def take(self, job: Job) -> None:
        limit = job.flags["time_limit"]
        self.job = job
        self.deadline = math.inf if limit is None else time.monotonic() + 2 * limit + GRACE
        try:
            self.pipe.send(job)
        except OSError:  # it has died, which `outcome` will find
            pass

    def outcome(self) -> Outcome | None:
        """After a failure the worker is gone."""
        try:
            if self.pipe.poll():
                return self.pipe.recv()
        except (EOFError, OSError):
            self.end()
            return self.job.failure("crashed", f"its worker died with exit code {self.process.exitcode}")
        if time.monotonic() < self.deadline:
            return None
        self.end()
        message = "it was still running long after its time limit, and was stopped"
        return self.job.failure("time_limit", message)

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def run_in_processes(jobs: list[Job], size: int) -> Iterator[Arrival]:
    waiting = deque(jobs)
    busy: list[Worker] = []
    try:
        while waiting or busy:
            while waiting and len(busy) < size:
                busy.append(Worker(busy))
                busy[-1].take(waiting.popleft())
            if not wait([worker.pipe for worker in busy], TICK):
                yield None
            for worker in busy.copy():
                job = worker.job
                outcome = worker.outcome()
                if outcome is None:
                    continue
                if waiting and not worker.pipe.closed:
                    worker.take(waiting.popleft())
                else:
                    busy.remove(worker)
                    worker.end()
                yield job, outcome
    finally:
        for worker in busy:
            worker.end()
