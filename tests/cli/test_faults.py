"""Each fault gives a clear error, quickly, and leaves existing files whole."""

import gzip
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import qpsolve
from tests.support import DIET, QPSOLVE, SAMPLES, cli, write

linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's resource limits and /dev/full")
WRITERS = [
    [DIET, "-q", "--json"],
    [DIET, "-q", "--solution"],
    [DIET, "--monitor"],
    ["convert", DIET],
    ["batch", DIET, "--junit"],
]


def capped(limit, *arguments):
    """Run under a shell's `ulimit`, and a limit of CPU time."""
    command = ["bash", "-c", f'ulimit {limit} -t 20; exec "$@"', "-", *QPSOLVE, *map(str, arguments)]
    run = subprocess.run(command, capture_output=True, text=True)
    assert "Traceback" not in run.stderr
    return run


@linux
@pytest.mark.parametrize("arguments", WRITERS)
def test_a_full_disk(arguments):
    run = capped("-f 0", *arguments, write("old", "precious"))
    assert run.returncode == 2 and "old: cannot write" in run.stderr
    assert os.listdir() == ["old"] and Path("old").read_text() == "precious"


@linux
@pytest.mark.parametrize(
    "arguments", [[DIET], ["stats", DIET], ["batch", DIET], ["compare", *[SAMPLES / "diet.r"] * 2]]
)
def test_a_full_standard_output(arguments):
    with open("/dev/full", "w") as full:
        run = subprocess.run(
            [*QPSOLVE, *arguments],
            stdout=full,
            stderr=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONUNBUFFERED": ""},
        )
    assert (run.returncode, run.stderr) == (2, "qpsolve: cannot write: No space left on device\n")


@linux
def test_a_kill_during_a_write():
    script = (
        "import os, qpsolve.formats.results as results; from qpsolve.cli import main; "
        "results.write_json = lambda result, file, _: (file.write('{'), "
        "file.flush(), os.kill(os.getpid(), 9)); "
        "main()"
    )
    run = subprocess.run([sys.executable, "-c", script, DIET, "-q", "--json", write("old", "precious")])
    assert run.returncode == -signal.SIGKILL and Path("old").read_text() == "precious"


@pytest.mark.parametrize("flag", ["--json", "--solution", "--monitor"])
def test_bad_output_paths_are_found_before_the_solve(flag):
    shutil.copy(DIET, "diet.mps")
    os.link("diet.mps", "alias")
    for path, cause in (
        ("./diet.mps", "overwrite"),
        ("alias", "overwrite"),
        ("no/such", "does not exist"),
        (".", "folder"),
    ):
        run = cli("diet.mps", flag, path)
        assert (run.exit_code, run.stdout) == (2, "") and cause in run.stderr
    assert Path("diet.mps").read_text() == DIET.read_text()


def test_a_hessian_function_that_raises():
    with pytest.raises(qpsolve.InputError, match="ZeroDivisionError"):
        qpsolve.Problem([1, 1], hessian=lambda x: 1 / 0)


@pytest.mark.parametrize(
    "flags",
    [
        ["--explain"],
        ["--relax", "--ranging"],
        ["--routine", "e04nkf", "--monitor", "-", "-s", "Print Level 20"],
        ["--solution", "-"],
        ["--json", "-"],
        ["--rhs", "\x1b[1m"],
        ["--\x1b[1m"],
    ],
)
@pytest.mark.parametrize("least", [1, 9])
def test_control_characters_never_reach_the_terminal(flags, least):
    x, r = "x\x1b[2J", "r\x07\x9b"
    write(
        "p.mps",
        f"NAME \x1b]0;\nROWS\n N c\x1b\n G {r}\nCOLUMNS\n {x} c\x1b 1 {r} 1\nRHS\n b {r} "
        f"{least}\nBOUNDS\n UP b {x} 5\nENDATA\n",
    )
    for command in ["p.mps", *flags], ["stats", "p.mps"], ["convert", "p.mps", "-"]:
        assert cli(*command).output.replace("\n", "").isprintable()


@linux
@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        ("ROWS\n N " + "x" * 2_000_000 + "\nENDATA\n", [], "1,000,000"),
        ("E04MFF Example Program Data\n2000000000 2000000000\n", [], "p:2"),
        ("E04MFF Example Program Data\n100000 100000\n100000*1\n10000000000*1\n", [], "limit"),
        ("%%MatrixMarket matrix array real general\n999999999 999999999\n", [DIET, "--hessian"], "p:2"),
        (
            "ROWS\n N c\nCOLUMNS\n" + "".join(f" x{j} c 1\n" for j in range(60_000)) + "ENDATA\n",
            ["--backend", "dense"],
            "GiB",
        ),
    ],
    ids=["line", "dimensions", "values", "hessian", "dense"],
)
def test_past_a_limit_the_refusal_needs_little_memory(text, flags, words):
    run = capped("-v 1500000", *flags, write("p", text))
    assert run.returncode == 2 and words in run.stderr


@linux
@pytest.mark.parametrize(
    ("flag", "form"),
    [("--start", "oats {}"), ("-o", "Begin\nItns {}\nEnd"), ("--observations", "a,b\n1,2\n1,{}")],
)
@pytest.mark.parametrize("run", ["9", "9 "])
def test_a_long_run_of_characters_is_refused_like_a_short_one(flag, form, run):
    text = form.format(run * (130_000 // len(run)) + "x")
    assert capped("", DIET, flag, write("p", text)).returncode == 2


@linux
def test_a_small_file_that_expands_beyond_memory():
    run = capped("-v 1000000", write("p.gz", gzip.compress(b" " * 10**7) * 300))
    assert run.returncode == 2 and "memory" in run.stderr


@pytest.mark.parametrize("command", [["--json"], ["--solution"], ["batch", "--csv"], ["batch", "--junit"]])
def test_a_forgotten_output_name_spares_the_first_problem(command):
    run = cli(*command, write("first.MPS", "precious"), DIET)
    assert run.exit_code == 2 and "would overwrite this problem" in run.stderr
    assert Path("first.MPS").read_text() == "precious"


def test_update_spares_a_file_that_is_no_printout():
    shutil.copy(DIET, "diet.mps")
    write("diet.r", "plot(diet)")
    run = cli("batch", ".", "--update")
    assert run.exit_code == 2 and "not a printout" in run.stderr
    assert Path("diet.r").read_text() == "plot(diet)"
