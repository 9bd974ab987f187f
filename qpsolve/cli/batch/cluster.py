"""The same jobs on Dask, whose workers may be absent, die, or have another version."""

import asyncio
import contextlib
import logging
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

from qpsolve import __version__
from qpsolve.cli.batch.jobs import Arrival, Job, Outcome
from qpsolve.cli.batch.remote import Reply, packed, unpacked, version_guard
from qpsolve.text.errors import InputError

CONNECT_SECONDS = 10  # for the scheduler to answer, and for the workers to give their versions
TICK = 0.2  # seconds of waiting, after which the display and the count of workers are renewed
JOBS_PER_THREAD = 3  # sent ahead; more would only hold their files in the scheduler's memory


def run_on_cluster(
    jobs: list[Job], address: str, worker_wait: float, tell: Callable[[str], None]
) -> Iterator[Arrival]:
    with connect(address) as client:
        cluster = Cluster(client, address, worker_wait, tell)
        cluster.check_workers()
        # Dask blames a worker's death on every job that it held. Alone, only the cause dies again.
        suspects = yield from cluster.run(jobs, alone=False)
        yield from cluster.run(suspects, alone=True)


def connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask; install qpsolve[dask]", address) from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("give the scheduler's address, such as tcp://host:8786", "--scheduler")
    # When a connection breaks, Dask, Tornado and asyncio log tracebacks, from whichever of their many loggers
    # notices first and as late as the exit. The batch reports the loss in its own words.
    logging.disable()
    try:
        return Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach the scheduler: {error}", address) from None


class Cluster:
    def __init__(self, client: Any, address: str, worker_wait: float, tell: Callable[[str], None]) -> None:
        self.client = client
        self.address = address
        self.worker_wait = worker_wait  # seconds
        self.tell = tell
        self.empty_since: float | None = None  # None while there is a worker

    def run(self, jobs: list[Job], alone: bool) -> Generator[Arrival, None, list[Job]]:
        """Returns the jobs that Dask gave up for their workers' deaths, unless they ran alone."""
        waiting = deque(jobs)
        running: dict[Future[Reply], Job] = {}
        suspects = []
        while waiting or running:
            # Jobs are sent even to an empty cluster, since an adaptive one starts workers only for them.
            threads = max(self.count_threads(), 1)
            while waiting and len(running) < (1 if alone else JOBS_PER_THREAD * threads):
                job = waiting.popleft()
                try:
                    call = packed(job)
                except InputError as error:
                    yield job, job.failure("bad_input", str(error))
                else:
                    running[self.submit(call)] = job
            done = wait(running, TICK, FIRST_COMPLETED).done
            if not done:
                yield None
            for future in done:
                job = running.pop(future)
                if outcome := self.outcome(job, future):
                    yield job, outcome
                elif alone:
                    yield job, job.failure("crashed", "its worker died, even when it ran alone")
                else:
                    suspects.append(job)
        return suspects

    def submit(self, call: bytes) -> Future[Reply]:
        """The reply is fetched in the background: if it is lost with the last worker, that never ends."""
        with self.reaching_scheduler():
            task = self.client.submit(version_guard(), __version__, call, pure=False)

            async def fetch() -> Reply:
                try:
                    return await task
                finally:
                    task.release()  # or Dask would run it again when its worker dies

            return asyncio.run_coroutine_threadsafe(fetch(), self.client.loop.asyncio_loop)

    def outcome(self, job: Job, future: Future[Reply]) -> Outcome | None:
        """None if its workers died."""
        from distributed import KilledWorker

        try:
            host, version, returned = future.result()
        except KilledWorker:
            return None
        except Exception as error:
            self.count_threads()  # stops the batch if the cause is a lost scheduler
            return job.failure("crashed", f"the cluster could not run it: {type(error).__name__}: {error}")
        self.check_version(host, version)
        return unpacked(job, *returned)

    def count_threads(self) -> int:
        """Gives up once there has been no worker for the whole wait."""
        with self.reaching_scheduler():
            threads = sum(self.client.nthreads().values())
        if threads:
            self.empty_since = None
            return threads
        if self.empty_since is None:
            self.empty_since = time.monotonic()
            self.tell(f"The cluster has no workers; waiting up to {self.worker_wait:g} s (--worker-wait).")
        if time.monotonic() - self.empty_since >= self.worker_wait:
            raise self.stop(f"no worker came in {self.worker_wait:g} s; start one with `dask worker`")
        return 0

    def check_workers(self) -> None:
        """Refuse before any work. A worker that is silent now, or joins later, is checked by each job."""
        with self.reaching_scheduler():
            replies = {}
            with contextlib.suppress(TimeoutError):
                replies = self.client.run(
                    version_guard(), __version__, None, on_error="ignore", callback_timeout=CONNECT_SECONDS
                )
        for host, version, _ in replies.values():
            self.check_version(host, version)

    def check_version(self, host: str, version: str | None) -> None:
        if version != __version__:
            found = "no qpsolve" if version is None else f"qpsolve {version}"
            raise self.stop(f"a worker on {host} has {found}; stop it, or restart it with {__version__}")

    @contextlib.contextmanager
    def reaching_scheduler(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # a client that is reconnecting fails in obscure ways
            detail = f" ({error})" if self.client.status == "running" else ""
            raise self.stop(f"the scheduler is lost{detail}") from None

    def stop(self, cause: str) -> InputError:
        return InputError(f"{cause}; --resume goes on from here", self.address)
