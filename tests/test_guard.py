"""The guard on counted work, tried on a set made of samples."""

import json
import shutil
from pathlib import Path

import pytest

import qpsolve
from benchmarks import guard
from tests.support import DIET, SAMPLES, write

DIET_COST = 92.5  # Chvátal's


def run_guard(work, *flags, objective=DIET_COST):
    Path("data/lp").mkdir(parents=True, exist_ok=True)
    shutil.copy(DIET, "data/lp")
    write("data/lp/expected.csv", f"file,status,objective\ndiet.mps,optimal,{objective}\n")
    write("guard.json", json.dumps({"LP": {"folder": "lp", "keywords": {}, "work": {"diet.mps": work}}}))
    return guard.main(["--data", "data", "--baseline", "guard.json", *flags])


@pytest.fixture
def work(monkeypatch):
    monkeypatch.setattr(guard, "SHIFT", 0)
    return qpsolve.solve(qpsolve.read(DIET)).work


@pytest.mark.parametrize(("growth", "exit_code"), [(0.5, 0), (1, 0), (1.24, 0), (1.26, 1)])
def test_a_quarter_more_work_fails(work, growth, exit_code):
    assert run_guard(work / growth) == exit_code


@pytest.mark.parametrize("flags", [[], ["--update"]])
def test_a_lost_solve_fails_and_is_never_recorded(work, flags, capsys):
    assert run_guard(7 * work, *flags, objective=DIET_COST - 1) == 1
    assert "diet.mps is no longer solved" in capsys.readouterr().out
    assert str(7 * work) in Path("guard.json").read_text()


def test_an_update_records_the_work(work):
    assert run_guard(1, "--update") == 0
    assert json.loads(Path("guard.json").read_text())["LP"]["work"] == {"diet.mps": work}


def test_it_is_skipped_without_the_data(capsys):
    assert guard.main(["--data", "absent"]) == 0 and "Skipped" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "backend"),
    [("diet.mps", "dense"), ("diet.mps", "sparse"), ("e04nkf.qps", "sparse"), ("h02cef.qps", "auto")],
)
def test_every_method_counts_the_same_work_each_time(name, backend):
    first, second = (qpsolve.solve(qpsolve.read(SAMPLES / name), backend=backend).work for _ in range(2))
    assert first == second > 0
