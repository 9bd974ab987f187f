"""`qpsolve batch`

`jobs` finds the problems, and `work` solves one. `pool` runs them in processes, or `cluster` and `remote` on
Dask. `journal` keeps each outcome as it arrives, and `summaries` reports them all.
"""

import contextlib
import math
import sys
from collections.abc import Callable, Generator, Iterable, Sequence
from typing import Any

import click

from qpsolve.cli.batch.jobs import Arrival, Job, Outcome, Rules, find_jobs
from qpsolve.cli.batch.journal import Journal
from qpsolve.cli.batch.summaries import WRITERS, show, write_summary
from qpsolve.cli.command import Command
from qpsolve.cli.console import complain
from qpsolve.cli.display import Display
from qpsolve.cli.flags import FILE, comparing_flags
from qpsolve.cli.paths import INPUTS, identity, named_files, spare_problem
from qpsolve.text.errors import InputError, counted
from qpsolve.text.output import check_writable

WORKER_WAIT = 60.0  # seconds


@click.command("batch", Command, short_help="Solve many files, in parallel, against their references.")
@click.argument("paths", nargs=-1, required=True, type=click.Path(readable=False))
@click.option(
    "-j",
    "--jobs",
    "workers",
    type=click.IntRange(0),
    metavar="N",
    help="Solve N at a time; 0 is one for each core.",
)
@click.option("--update", is_flag=True, help="Write each printout to NAME.r.")
@click.option("--check", is_flag=True, help="Compare each printout with NAME.r.")
@comparing_flags
@click.option("--time-limit", type=click.FloatRange(0), metavar="SECONDS", help="For each problem.")
@click.option(
    "--threads", type=click.IntRange(0), metavar="N", help="For each problem; 0 is one for each core."
)
@click.option("--out", type=click.Path(), metavar="DIR", help="Keep each printout and JSON result here.")
@click.option("--csv", type=FILE, metavar="FILE", help="Write a summary; - is stdout.")
@click.option("--json", type=FILE, metavar="FILE", help="Likewise, as JSON.")
@click.option("--junit", type=FILE, metavar="FILE", help="Likewise, as JUnit XML.")
@click.option("--resume", is_flag=True, help="Skip what an interrupted run has finished.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
@click.option(
    "--worker-wait",
    type=click.FloatRange(0),
    metavar="SECONDS",
    help=f"Give up when the cluster has had no worker for so long; {WORKER_WAIT:g} by default.",
)
def command(
    paths: Sequence[str],
    workers: int | None,
    resume: bool,
    scheduler: str | None,
    worker_wait: float | None,
    **flags: Any,
) -> None:
    """Solve the files in PATHS, and every .mps, .qps, .lp and .d file in the folders among them.

    NAME.opt, NAME.start and NAME.args (further flags of solve) are taken from beside each problem.
    In a folder, NAME.lp is passed over beside NAME.mps, .qps or .d, and with --check if it has no reference.
    """
    summaries = {kind: path for kind in WRITERS if (path := flags.pop(kind)) is not None}
    rules = Rules(**flags)
    if rules.update and rules.check:
        raise click.UsageError("Give --update or --check, not both.")
    if (rules.rtol or rules.atol or rules.log) and not rules.check:
        raise click.UsageError("--rtol, --atol and --log go with --check.")
    if scheduler is not None and workers is not None:
        raise click.UsageError("With --scheduler, the cluster decides how many run at a time; drop -j.")
    if worker_wait is None:
        worker_wait = WORKER_WAIT
    elif scheduler is None:
        raise click.UsageError("--worker-wait goes with --scheduler.")
    elif math.isnan(worker_wait):
        raise click.UsageError("--worker-wait must be a number of seconds, or inf.")
    jobs = find_jobs(paths, rules, complain)
    with Journal(paths, rules, resume) as journal:
        check_summaries(summaries, jobs)
        outcomes = journal.finished(jobs)
        if outcomes:
            complain(f"Skipping {counted(len(outcomes), 'problem')} that an earlier run finished.")
        waiting = [job for job in jobs if job.name not in outcomes]
        with contextlib.suppress(KeyboardInterrupt), Display(len(jobs)) as display:

            def tell(message: str) -> None:
                display.clear()
                complain(message)

            with contextlib.closing(running(waiting, workers, scheduler, worker_wait, tell)) as arrivals:
                collect(arrivals, outcomes, journal, display)
        journal.is_needed = len(outcomes) < len(jobs)
    ordered = [outcomes.get(job.name) or job.failure("interrupted") for job in jobs]
    for kind, path in summaries.items():
        write_summary(kind, ordered, path)
    show(ordered, with_table="-" not in summaries.values())
    sys.exit(max(outcome.exit_code for outcome in ordered))


def collect(
    arrivals: Iterable[Arrival], outcomes: dict[str, Outcome], journal: Journal, display: Display
) -> None:
    failed = 0
    for arrival in arrivals:
        if arrival is not None:
            job, outcome = arrival
            outcomes[job.name] = journal.keep(job, outcome)
            if outcomes[job.name].exit_code != 0:
                failed += 1
        display.tick(f"{failed} failed" if failed else "", len(outcomes))


def running(
    jobs: list[Job],
    workers: int | None,
    scheduler: str | None,
    worker_wait: float,
    tell: Callable[[str], None],
) -> Generator[Arrival]:
    yield from ((job, job.failure("bad_input", job.fault)) for job in jobs if job.fault)
    sound = [job for job in jobs if not job.fault]
    if scheduler is not None:
        from qpsolve.cli.batch.cluster import run_on_cluster

        yield from run_on_cluster(sound, scheduler, worker_wait, tell)
    else:
        from qpsolve.cli.batch.pool import run_in_processes

        if workers == 0:
            from qpsolve.dispatch.run import usable_cores

            workers = usable_cores()
        yield from run_in_processes(sound, workers or 1)


def check_summaries(summaries: dict[str, str], jobs: list[Job]) -> None:
    if not summaries:
        return
    files = (path for job in jobs for path in (*named_files(job.flags, INPUTS).values(), *job.neighbours))
    taken = set(map(identity, files))
    for kind, path in summaries.items():
        if path != "-":
            check_writable(path)
        if identity(path) in taken:
            cause = f"--{kind} would overwrite another file of this batch; choose another name"
            raise InputError(cause, path)
        spare_problem(path, f"--{kind}")
        taken.add(identity(path))
