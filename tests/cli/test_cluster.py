"""`batch --scheduler`, on clusters that the tests start on the loopback interface."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

import qpsolve
from qpsolve.cli.batch.jobs import Job, Outcome
from qpsolve.cli.batch.remote import unpacked
from tests.support import DIET, QPSOLVE, SAMPLES, cli, write

PATIENCE = 90  # seconds, only so that a fault cannot hang the tests
OLDER = "import qpsolve; qpsolve.__version__ = '0.0.1'"
ABSENT = "import sys; sys.modules['qpsolve'] = None"
# A worker's jobs call `before(name)` first.
HOOK = """
import os, time
from pathlib import Path
from qpsolve.cli.batch import work

def hooked(job, *rest, solved=work.solved):
    before(job.name)
    return solved(job, *rest)

work.solved = hooked
"""
DIES_BESIDE_HEALTHY = """
def before(name):
    started = Path("healthy started")
    if name == "dies":
        while not started.exists():
            time.sleep(0.01)
        os._exit(1)
    if name == "healthy" and not started.exists():
        started.touch()
        time.sleep(600)
"""
B_DIES_ONCE_A_IS_KEPT = """
def before(name):
    if name == "b":
        while not Path("../kept/a.json").exists():
            time.sleep(0.01)
        os._exit(1)
"""


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Cluster:
    """It runs in a folder of its own, as if on another machine."""

    def __init__(self):
        self.started = []
        os.mkdir("elsewhere")
        os.mkdir("suite")

    def start(self, module, *arguments, **variables):
        command = [sys.executable, "-m", f"distributed.cli.{module}", "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", *arguments]
        environment = os.environ | variables
        with open(f"elsewhere/{len(self.started)}.log", "w") as log:
            self.started.append(subprocess.Popen(command, cwd="elsewhere", stderr=log, env=environment))
        return self.started[-1], Path(log.name)

    def scheduler(self, allowed_failures=3):
        contact = Path("elsewhere/contact.json")
        setting = {"DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": str(allowed_failures)}
        process, _ = self.start("dask_scheduler", "--port", "0", "--scheduler-file", contact.name, **setting)
        wait_until(lambda: contact.exists() and contact.read_text().strip().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]
        return process

    def worker(self, preload="", threads=1, nanny="--no-nanny"):
        script = write(os.path.abspath(f"elsewhere/preload{len(self.started)}.py"), preload)
        flags = nanny, "--nthreads", str(threads), "--preload", script
        process, log = self.start("dask_worker", self.address, *flags)
        wait_until(lambda: "Registered to" in log.read_text())
        return process

    def batch(self, *flags):
        command = [*QPSOLVE, "batch", "suite", "--json", "summary.json", "--scheduler", self.address, *flags]
        with open("errors", "w") as log:
            self.started.append(subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=log))
        return self.started[-1]


@pytest.fixture
def cluster():
    cluster = Cluster()
    yield cluster
    for process in reversed(cluster.started):
        process.kill()
        process.wait()


def add_problems(*names):
    for name in names:
        shutil.copy(DIET, f"suite/{name}.mps")


def errors():
    text = Path("errors").read_text()
    assert "Traceback" not in text
    return text


def summary(field):
    problems = json.loads(Path("summary.json").read_text())["problems"]
    return {problem["name"]: problem[field] for problem in problems}


def test_a_cluster_needs_no_shared_disk_and_survives_a_killed_worker(cluster):
    for copy in range(8):
        shutil.copytree(SAMPLES, f"suite/{copy}")
    write("suite/0/diet.args", "--solution diet.sol")
    cluster.scheduler()
    doomed, _ = cluster.worker(), cluster.worker()
    batch = cluster.batch("--check", "--out", "kept")
    wait_until(lambda: Path("kept/1").exists() or batch.poll())
    doomed.kill()
    assert not Path("summary.json").exists()
    assert batch.wait(PATIENCE) == 0
    assert len(summary("reference")) >= 64 and set(summary("reference").values()) == {"matches"}
    solution = cli(DIET, "-o", SAMPLES / "diet.opt", "--solution", "-").stdout
    assert Path("suite/0/diet.sol").read_text() == solution


def test_the_wait_for_workers_is_announced_and_ends_and_nothing_is_lost(cluster):
    add_problems("a", "b")
    cluster.scheduler()
    assert cluster.batch("--worker-wait", "0").wait(PATIENCE) == 2
    assert "no worker came in 0 s" in errors()

    cluster.worker(HOOK + B_DIES_ONCE_A_IS_KEPT, threads=2)
    assert cluster.batch("--out", "kept", "--worker-wait", "0.5").wait(PATIENCE) == 2
    assert errors().count("waiting up to 0.5 s") == 1 and "no worker came in 0.5 s" in errors()

    batch = cluster.batch("--out", "kept", "--resume")
    wait_until(lambda: "waiting up to 60 s" in errors())
    cluster.worker()
    assert batch.wait(PATIENCE) == 0
    assert "Skipping 1 problem" in errors() and summary("status") == {"a": "optimal", "b": "optimal"}


def test_a_lost_scheduler_stops_the_batch(cluster):
    add_problems("a")
    scheduler = cluster.scheduler()
    batch = cluster.batch("--worker-wait", "inf")
    wait_until(lambda: "no workers" in errors())
    scheduler.kill()
    assert batch.wait(PATIENCE) == 2
    assert "the scheduler is lost" in errors()


def test_a_job_that_kills_its_worker_fails_alone(cluster):
    add_problems("dies", "healthy")
    cluster.scheduler(allowed_failures=0)  # so that Dask is sure to give up on both
    cluster.worker(HOOK + DIES_BESIDE_HEALTHY, threads=2, nanny="--nanny")
    assert cluster.batch().wait(PATIENCE) == 6
    assert summary("status") == {"dies": "crashed", "healthy": "optimal"}


@pytest.mark.parametrize(("preload", "found"), [(OLDER, "qpsolve 0.0.1"), (ABSENT, "no qpsolve")])
def test_a_worker_with_another_version_is_refused(cluster, preload, found):
    add_problems("a")
    refusal = f"has {found}; stop it, or restart it with {qpsolve.__version__}"
    cluster.scheduler()
    batch = cluster.batch("--update")
    wait_until(lambda: "no workers" in errors())
    cluster.worker(preload)
    assert batch.wait(PATIENCE) == 2 and refusal in errors()

    cluster.worker()  # the other is refused even if no job would go to it
    assert cluster.batch("--update").wait(PATIENCE) == 2 and refusal in errors()
    assert os.listdir("suite") == ["a.mps"]


def test_fort_files_come_back_as_a_local_batch_writes_them(cluster):
    add_problems("a", "b", "c", "blocked")
    for name, unit in ("a", 21), ("b", 22), ("c", 22), ("blocked", 23):
        write(f"suite/{name}.args", f"-s 'Monitoring File = {unit}' -s 'Print Level = 10'")
    os.mkdir("fort.23")
    assert cli("batch", "suite").exit_code == 2
    local = {path: path.read_text() for path in (Path("fort.21"), Path("fort.22"))}
    for path in local:
        path.write_text("stale")
    cluster.scheduler()
    cluster.worker(threads=2)
    assert cluster.batch().wait(PATIENCE) == 2
    assert summary("status") == {"a": "optimal", "b": "optimal", "c": "optimal", "blocked": "bad_input"}
    assert all(local.values()) and {path: path.read_text() for path in local} == local
    assert not list(Path("elsewhere").glob("fort.*"))


@pytest.mark.parametrize("name", ["sub/fort.1", "fort.1.mps", "file", "solution"])
def test_only_a_job_s_own_files_are_written(name):
    job = Job("a", "a", {"file": "a.mps"}, None)
    outcome = unpacked(job, Outcome("a", "a.mps", "optimal", 0), {"fort.7": b"x", name: b"x"})
    assert outcome.status == "crashed" and name in outcome.messages[0] and not os.listdir()


@pytest.mark.parametrize("flags", [["5"], ["nan", "--scheduler", ""], ["-1", "--scheduler", ""]])
def test_a_useless_worker_wait_is_refused(flags):
    run = cli("batch", DIET, "--worker-wait", *flags)
    assert run.exit_code == 2 and "--worker-wait" in run.stderr
