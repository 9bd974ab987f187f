"""--threads changes nothing but the time."""

import shutil

import numpy as np
import pytest

import qpsolve
from qpsolve.cli.batch.jobs import Rules, find_jobs
from qpsolve.cli.request import Request
from qpsolve.dispatch import run, session
from qpsolve.options.routines import ROUTINES
from qpsolve.options.settings import Settings
from tests.support import DIET, SAMPLES, cli, write

WAYS = [*(("--routine", name) for name in ROUTINES), ("--backend", "dense"), ("--backend", "sparse"), ()]


@pytest.mark.parametrize("way", WAYS, ids=" ".join)
def test_only_the_echo_of_the_option_differs(way):
    plain = cli(DIET, *way)
    for threads in 0, 3:
        flagged = cli(DIET, *way, "--threads", threads)
        assert (flagged.exit_code, flagged.stdout, flagged.stderr) == (0, plain.stdout, plain.stderr)
    echoed = cli(DIET, *way, "-s", "Threads = 2")
    assert echoed.stdout.endswith("Threads = 2\n" + plain.stdout) and echoed.stderr == plain.stderr
    files = write("plain", plain.stdout), write("echoed", echoed.stdout)
    assert cli("compare", *files, "--log").exit_code == cli("compare", *files[::-1], "--log").exit_code == 0


@pytest.mark.parametrize("command", ["solve", "batch"])
def test_a_negative_number_is_refused(command):
    assert cli(command, DIET, "--threads", -1).exit_code == 2


def test_a_batch_matches_its_references():
    assert (
        cli("batch", shutil.copytree(SAMPLES, "samples"), "--check", "--log", "--threads", 2).exit_code == 0
    )


def test_a_batch_sets_the_option_unless_a_problem_has_its_own():
    write("b.args", "--threads 3")
    rules = Rules(update=False, check=False, rtol=0, atol=0, log=False, time_limit=None, out=None, threads=2)
    jobs = find_jobs([shutil.copy(DIET, "a.mps"), shutil.copy(DIET, "b.mps")], rules)
    assert [Request(job.flags, print).options.value_of(Settings.threads, None) for job in jobs] == [2, 3]


def test_the_fast_paths_stay(monkeypatch):
    problem = qpsolve.Problem([-1, -4], hessian=np.eye(2), upper=2)
    options = {"Threads": 2}
    for module in run, session:
        monkeypatch.delattr(module, "carry_out")
    results = [
        qpsolve.solve(problem, options),
        qpsolve.Solver(problem, options).solve(),
        qpsolve.Solver(problem).solve(options),
    ]
    assert [result.x.tolist() for result in results] == [[1, 2]] * 3
