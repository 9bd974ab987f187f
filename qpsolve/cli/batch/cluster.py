"""The same jobs on Dask. Each carries its input files, and brings back those that it writes."""

import os
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from qpsolve.cli.batch.jobs import Arrival, Job, Outcome
from qpsolve.cli.batch.work import run_job
from qpsolve.cli.paths import INPUTS, OUTPUTS, check_paths, named_files
from qpsolve.text.errors import InputError
from qpsolve.text.output import write_bytes

CONNECT_SECONDS, TICK = 10, 0.2
JOBS_PER_THREAD = 3  # sent ahead; more would only hold their files in the scheduler's memory


def run_remotely(job: Job, inputs: dict[str, bytes]) -> tuple[Outcome, dict[str, bytes]]:
    with tempfile.TemporaryDirectory(prefix="qpsolve-") as folder:
        files = named_files(job.flags, INPUTS | OUTPUTS)
        suffixes = {name: Path(path).suffix or ".txt" for name, path in files.items()}
        staged = {name: os.path.join(folder, name + suffix) for name, suffix in suffixes.items()}
        for name, content in inputs.items():
            Path(staged[name]).write_bytes(content)
        outcome = run_job(replace(job, flags=job.flags | staged))
        for name, path in staged.items():
            outcome.messages = [message.replace(path, files[name]) for message in outcome.messages]
        written = {
            name: Path(path).read_bytes()
            for name, path in named_files(staged, OUTPUTS).items()
            if os.path.exists(path)
        }
    return replace(outcome, file=files["file"]), written


def packed(job: Job) -> dict[str, bytes]:
    check_paths(job.flags)
    try:
        return {name: Path(path).read_bytes() for name, path in named_files(job.flags, INPUTS).items()}
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", error.filename) from None


def unpacked(job: Job, future: Any) -> Outcome:
    try:
        outcome, written = future.result()
        for name, content in written.items():
            write_bytes(job.flags[name], content)
    except InputError as error:
        return job.failure("bad_input", str(error))
    except Exception as error:  # the scheduler has already tried other workers
        return job.failure("crashed", f"the cluster could not run it: {type(error).__name__}: {error}")
    return outcome


def connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask; install qpsolve[dask]", address) from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("give the scheduler's address, such as tcp://host:8786", "--scheduler")
    try:
        return Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach the scheduler: {error}", address) from None


def run_on_cluster(jobs: list[Job], address: str) -> Iterator[Arrival]:
    with connect(address) as client:
        from distributed import wait

        waiting, running = jobs[::-1], dict[Any, Job]()
        while waiting or running:
            try:
                room = JOBS_PER_THREAD * max(sum(client.nthreads().values()), 1)
                while waiting and len(running) < room:
                    job = waiting.pop()
                    try:
                        running[client.submit(run_remotely, job, packed(job), pure=False)] = job
                    except InputError as error:
                        yield job, job.failure("bad_input", str(error))
                if running:
                    wait(list(running), TICK, "FIRST_COMPLETED")
            except TimeoutError:
                yield None
            except Exception as error:
                cause = f"the scheduler is lost ({error}); --resume goes on from here"
                raise InputError(cause, address) from None
            for future in [future for future in running if future.done()]:
                yield running[future], unpacked(running.pop(future), future)
