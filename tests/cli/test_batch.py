import csv
import json
import os
import shutil
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

from qpsolve.cli.batch import journal, pool, work
from tests.support import DIET, SAMPLES, cli, write

INFEASIBLE = "ROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\nRHS\n b r 2\nBOUNDS\n UP b x 1\nENDATA\n"
forks = pytest.mark.skipif(sys.platform != "linux", reason="the workers must inherit a patched function")
pytestmark = pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")


def suite(*names):
    os.mkdir("suite")
    for name in names:
        shutil.copy(DIET, f"suite/{name}.mps")


def batch(*arguments):
    run = cli("batch", *arguments, "--json", "-")
    return run.exit_code, {problem["name"]: problem for problem in json.loads(run.stdout)["problems"]}


def statuses(problems):
    return {name: problem["status"] for name, problem in problems.items()}


def test_update_then_check_and_the_exit_codes():
    suite("a", "b")
    write("suite/c.mps", INFEASIBLE)
    assert cli("batch", "suite", "--check").exit_code == 2
    assert [
        cli("batch", "suite", *flags).exit_code for flags in ([], ["--update"], ["--check", "--log"])
    ] == [3, 0, 0]
    assert Path("suite/a.r").read_text() == cli(DIET).stdout
    write("suite/b.args", "--maximize")
    code, problems = batch("suite", "--check", "-j", 2)
    assert (code, [problem["reference"] for problem in problems.values()]) == (
        1,
        ["matches", "differs", "matches"],
    )
    assert os.listdir() == ["suite"]


def test_the_files_beside_a_problem_are_used_from_any_folder():
    shutil.copytree(SAMPLES, "deep/samples")
    code, problems = batch("deep", "--check", "--log", "--out", "kept")
    assert code == 0 and problems["samples/e04ncf"]["objective"] == pytest.approx(0.08134082)
    assert (
        Path("kept/samples/e04nff.r").read_text()
        == cli(
            SAMPLES / "e04nff.qps",
            "--routine",
            "e04nff",
            "-o",
            SAMPLES / "e04nff.opt",
            "--start",
            SAMPLES / "e04nff.start",
        ).stdout
    )
    assert json.loads(Path("kept/samples/diet.json").read_text())["objective"] == pytest.approx(92.5)


def test_bad_input_fails_that_problem_alone():
    suite("a", "flags", "quote", "twin")
    write("suite/broken.mps", "ROWS\n Q x\n")
    write("suite/flags.args", "--no-such-flag")
    write("suite/quote.args", '-s "Maximize')
    write("suite/twin.qps", INFEASIBLE)
    code, problems = batch("suite", "absent.mps", "--update")
    assert code == 2 and [name for name, status in statuses(problems).items() if status != "bad_input"] == [
        "suite/a"
    ]
    assert "broken.mps:2:" in problems["suite/broken"]["messages"][0]


@forks
def test_a_dead_or_hung_worker_fails_that_problem_alone(monkeypatch):
    def unreliable(job, abandoned):
        if job.name == "dies":
            os.kill(os.getpid(), 9)
        time.sleep(600 if job.name == "hangs" else 0)
        return solved(job, abandoned)

    solved = work.solved
    monkeypatch.setattr(work, "solved", unreliable)
    monkeypatch.setattr(pool, "GRACE", 1)
    suite("a", "dies", "hangs", "z")
    code, problems = batch("suite", "--time-limit", 1, "-j", 2)
    assert (code, statuses(problems)) == (
        6,
        {"a": "optimal", "dies": "crashed", "hangs": "time_limit", "z": "optimal"},
    )


def test_resume_skips_what_is_finished_and_unchanged(monkeypatch):
    def interrupting(self, job, outcome):
        if job.name == "c":
            raise KeyboardInterrupt
        return keep(self, job, outcome)

    suite("a", "b", "c")
    keep = journal.Journal.keep
    with monkeypatch.context() as patch:
        patch.setattr(journal.Journal, "keep", interrupting)
        code, first = batch("suite")
    assert (code, statuses(first)) == (130, {"a": "optimal", "b": "optimal", "c": "interrupted"})
    write("suite/b.mps", INFEASIBLE)
    code, second = batch("suite", "--resume", "--threads", 2)
    assert (code, statuses(second)) == (3, {"a": "optimal", "b": "infeasible", "c": "optimal"})
    assert second["a"] == first["a"] and os.listdir() == ["suite"]


def test_names_stay_text():
    suite("=1+1", "a<b>&\x1b[2J", "[red]x")
    run = cli("batch", "suite", "--csv", "s.csv", "--junit", "s.xml")
    assert "\x1b" not in run.stdout and "[red]x" in run.stdout
    assert [row["name"] for row in csv.DictReader(Path("s.csv").read_text().splitlines())] == [
        "'=1+1",
        "[red]x",
        "a<b>&\\x1b[2J",
    ]
    assert [case.get("name") for case in ElementTree.parse("s.xml").iter("testcase")] == [
        "=1+1",
        "[red]x",
        "a<b>&\\x1b[2J",
    ]


def test_no_input_or_reference_is_overwritten():
    suite("a")
    for flags in ["--csv", "suite/a.mps"], ["--json", "x", "--junit", "x"], ["--out", "suite"]:
        assert cli("batch", "suite", *flags).exit_code == 2
    assert os.listdir("suite") == ["a.mps"] and Path("suite/a.mps").read_text() == DIET.read_text()
