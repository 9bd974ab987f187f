import csv
import gzip
import json
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

import qpsolve
from tests.support import DIET, QPSOLVE, SHARED, cli, needs_shared, write

ONE_VARIABLE = "ROWS\n N c\n G r\nCOLUMNS\n x c {} r {}\nRHS\n s r 1\nENDATA\n"


def test_the_json_result():
    run = cli(DIET, "--json", "-", "--routine", "e04nkf")
    result = json.loads(run.stdout)
    assert (run.exit_code, run.stderr) == (0, "")
    assert [result[key] for key in ("format", "name", "routine", "status", "ifail")] == [
        1,
        "DIET",
        "e04nkf",
        "optimal",
        0,
    ]
    assert result["objective"] == pytest.approx(92.5) and max(result["residuals"].values()) < 1e-12
    assert result["variables"][0] == {
        "name": "oats",
        "state": "UL",
        "value": 4,
        "multiplier": pytest.approx(-3.1875),
    }
    assert [row["name"] for row in result["constraints"]] == ["energy", "protein", "calcium"]
    assert set(result["seconds"]) == {"read", "solve"}


@pytest.mark.parametrize(
    ("cost", "coefficient", "flags", "code", "status"),
    [
        (1, 1, [], 0, "optimal"),
        (1, -1, [], 3, "infeasible"),
        (-1, 1, [], 4, "unbounded"),
        (1, 1, ["--maximize"], 4, "unbounded"),
        (-1, 1, ["-s", "Minimize", "--maximize"], 0, "optimal"),
        (-1, 1, ["-s", "Itns 0", "--routine", "E04NKA"], 5, "iteration_limit"),
        (1, 1, ["--time-limit", "0"], 5, "time_limit"),
    ],
)
def test_exit_codes(cost, coefficient, flags, code, status):
    run = cli(write("p", ONE_VARIABLE.format(cost, coefficient)), "--json", "out", *flags)
    assert (run.exit_code, json.loads(Path("out").read_text())["status"]) == (code, status)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.mps"], "absent.mps: cannot read"),
        ([DIET, "-o", "absent.opt"], "absent.opt: cannot read"),
        ([DIET, "-s", "Prnt Level 1"], "--set: unknown keyword 'Prnt Level'"),
        ([DIET, "--routine", "e04xyz"], "unknown routine"),
        ([DIET, "--json", "absent/out"], "the folder does not exist"),
        ([DIET, "--json", "-", "--solution", "-"], "only one output"),
        ([DIET, "--json", "a", "--solution", "a"], "would overwrite the file of --json"),
        ([DIET, "--solution", DIET], "would overwrite the file of the problem"),
        ([DIET, "--frobnicate"], "No such option"),
    ],
)
def test_bad_usage_is_exit_2_before_any_output(arguments, message):
    run = cli(*arguments)
    assert (run.exit_code, run.stdout) == (2, "") and message in run.stderr


def test_compressed_standard_input_and_a_solution_on_standard_output():
    run = cli("solve", "-", "--solution", "-", stdin=gzip.compress(DIET.read_bytes()))
    values = [float(line.split()[1]) for line in run.stdout.splitlines()]
    assert values == pytest.approx([4, 0, 0, 4.5, 2, 0])


def test_set_comes_after_the_file_and_quiet_prints_nothing():
    options = write("o", "Begin\nItns 0\nEnd\n")
    assert cli(DIET, "-o", options, "--routine", "e04nkf").exit_code == 5
    run = cli(DIET, "-o", options, "-s", "Itns 50", "-q", "--routine", "e04nkf")
    assert (run.exit_code, run.output) == (0, "")


def test_a_result_warm_starts_the_next_run_and_may_be_replaced_by_it():
    cli(DIET, "--json", "r")
    assert "WARM start" in cli(DIET, "--start", "r", "--json", "r", "--monitor", "m").stdout
    assert json.loads(Path("r").read_text())["iterations"] == 0 and "Itn" in Path("m").read_text()


def test_help_version_and_options():
    assert cli("--version").stdout == f"qpsolve {qpsolve.__version__}\n"
    assert "Exit codes" in cli("--help").stdout and "--time-limit" in cli("solve", "--help").stdout
    assert "LU Factor Tolerance" in cli("options", "e04nkf").stdout


def long_solve():
    """A file that takes the documented method many seconds."""
    rng, m = np.random.default_rng(0), 3000
    rows = "".join(f" G r{i}\n" for i in range(m))
    columns = "".join(
        f" x{j} c 1\n" + "".join(f" x{j} r{i} {rng.random():.3f}\n" for i in rng.choice(m, 8, False))
        for j in range(2 * m)
    )
    rhs = "".join(f" s r{i} 1\n" for i in range(m))
    return write("long.mps", f"ROWS\n N c\n{rows}COLUMNS\n{columns}RHS\n{rhs}ENDATA\n")


def test_ctrl_c_keeps_the_current_point():
    command = [*QPSOLVE, long_solve(), "--routine", "e04nkf", "--json", "out"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        next(line for line in process.stdout if "Sinf/Objective" in line)
        process.send_signal(signal.SIGINT)
        assert "Exit E04NKF - Interrupted." in process.stdout.read()
    result = json.loads(Path("out").read_text())
    assert (process.returncode, result["status"]) == (130, "interrupted")
    assert result["iterations"] > 0 and any(variable["value"] for variable in result["variables"])


@pytest.mark.parametrize(("flags", "code"), [([], 141), (["--json", "out"], 5)])
def test_a_closed_pipe_is_quiet_and_loses_no_file(flags, code):
    command = [*QPSOLVE, long_solve(), "--routine", "e04nkf", "-s", "Itns 100", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert (process.returncode, Path("out").exists()) == (code, bool(flags))


def shared_cases():
    table = SHARED / "cases" / "expected.csv"
    return list(csv.DictReader(table.read_text().splitlines())) if table.exists() else []


@needs_shared
@pytest.mark.parametrize("case", shared_cases(), ids=lambda case: case["file"])
def test_shared_cases(case):
    run = cli(SHARED / "cases" / case["file"], "--json", "-")
    if case["status"] == "error":
        assert run.exit_code == 2 and case["note"].split(";")[0].removeprefix("word=") in run.stderr
    else:
        result = json.loads(run.stdout)
        assert result["status"] == case["status"]
        assert not case["objective"] or result["objective"] == pytest.approx(float(case["objective"]))
