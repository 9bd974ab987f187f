"""stats, convert, pictures, progress and completion."""

import contextlib
import os
import subprocess
import sys
from pathlib import Path

import pytest

import qpsolve
from tests.support import DIET, QPSOLVE, SAMPLES, cli, write


def test_stats():
    lines = dict(line.split("  ", 1) for line in cli("stats", SAMPLES / "h02cef.qps").stdout.splitlines())
    facts = {name: fact.strip() for name, fact in lines.items()}
    assert (facts["Integers"], facts["Convex"]) == ("6 (0 binary)", "yes")
    assert facts["Matrix"].startswith("41 nonzero, from 0.01 to 1") and facts["Backend"].startswith("sparse")
    assert "no" in cli("stats", SAMPLES / "e04nff.qps").stdout.split()


def test_convert_gathers_the_inputs_in_one_file():
    run = cli("convert", SAMPLES / "e04ncf.mps", "all.mps", "--observations", SAMPLES / "e04ncf.csv")
    assert "multiplied out" in run.stderr
    assert qpsolve.solve(qpsolve.read("all.mps")).objective == pytest.approx(0.08134082)
    assert cli("convert", "all.mps", "-").stdout == Path("all.mps").read_text()
    assert cli("convert", "all.mps", "all.mps").exit_code == 2


def test_observations_alone_are_a_problem_for_every_command():
    line = "--observations", write("line.csv", "one,t,y\n1,0,1\n1,1,3\n1,2,5\n")  # y = 1 + 2t
    assert "2" in next(row for row in cli("stats", *line).stdout.splitlines() if "Variables" in row).split()
    assert cli("convert", "line.mps", *line).exit_code == 0
    assert qpsolve.solve(qpsolve.read("line.mps")).x == pytest.approx([1, 2])


def test_convert_with_out_forgotten_spares_the_problem():
    run = cli("convert", write("model.mps", "precious"), "--observations", SAMPLES / "e04ncf.csv")
    assert run.exit_code == 2 and "name OUT after it" in run.stderr
    assert Path("model.mps").read_text() == "precious"


@pytest.mark.parametrize("arguments", [[DIET], [SAMPLES / "h02cef.qps"], ["stats", SAMPLES / "h02cef.qps"]])
def test_pictures(arguments):
    assert cli(*arguments, "--plot", "p.png").stdout == cli(*arguments).stdout
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")
    assert "must end in" in cli(*arguments, "--plot", "p.txt").stderr


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "qpsolve[plot]" in cli(DIET, "--plot", "p.png").stderr
    assert "qpsolve[dask]" in cli("batch", DIET, "--scheduler", "unused").stderr


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="there are no pseudo-terminals")
@pytest.mark.parametrize("arguments", [[DIET, "-q"], ["batch", DIET]])
def test_progress_shows_only_on_a_terminal_and_obeys_no_color(arguments):
    script = "from qpsolve.cli import display, main; display.DELAY = 0; main()"
    command, shown = [sys.executable, "-c", script, *arguments], b""
    assert subprocess.run(command, capture_output=True, check=True).stderr == b""
    screen, terminal = os.openpty()
    environment = os.environ | {"NO_COLOR": "1", "TERM": "xterm"}
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=terminal, env=environment, check=True)
    os.close(terminal)
    with contextlib.suppress(OSError):
        while chunk := os.read(screen, 4096):
            shown += chunk
    os.close(screen)
    assert b"0 s" in shown and b"\x1b[3" not in shown


@pytest.mark.parametrize(
    ("words", "offer"),
    [
        ("ba", "plain,batch"),
        ("sam", "file,sam"),
        ("--max", "plain,--maximize"),
        ("--sum", "plain,--summary"),
        ("batch --thr", "plain,--threads"),
        ("x.mps --rou", "plain,--routine"),
    ],
)
def test_completion(words, offer):
    asked = {
        "_QPSOLVE_COMPLETE": "bash_complete",
        "COMP_WORDS": f"qpsolve {words}",
        "COMP_CWORD": str(len(words.split())),
    }
    assert subprocess.run(QPSOLVE, env=os.environ | asked, capture_output=True, text=True).stdout.split() == [
        offer
    ]
    assert "_QPSOLVE_COMPLETE" in cli("completion", "zsh").stdout
