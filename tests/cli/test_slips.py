"""Ordinary slips on the command line are never passed over in silence."""

import shutil

import pytest

from tests.support import DIET, SAMPLES, cli, write


def test_integers_add_up():
    apart, together = ["--integers", "4", "--integers", "1"], ["--integers", "4,1"]
    solutions = [cli(DIET, *flags, "--solution", "-").stdout for flags in (apart, together)]
    assert solutions[0] == solutions[1] and "4.5" not in solutions[0]


@pytest.mark.parametrize(
    ("arguments", "exit_code", "words"),
    [
        ([DIET, "--solution", "a", "--solution", "b"], 0, "--solution is given 2 times"),
        (["batch", DIET, "-j", "1", "-j1"], 0, "--jobs is given 2 times"),
        ([DIET, "diet.opt"], 2, "an option file follows -o"),
        ([DIET, "--ranging", "--solution", "-"], 2, "needs --json FILE"),
        ([SAMPLES / "h02cef-data.d", "--hessian", SAMPLES / "h02cef-data.mtx"], 0, "no integer variables"),
        (["--observations", SAMPLES / "e04ncf.csv", "--routine", "e04nff"], 2, "convert it to MPS"),
        (["convert", "--observations", SAMPLES / "e04ncf.csv", "-"], 0, "on which readers differ"),
    ],
)
def test_a_slip_is_named(arguments, exit_code, words):
    run = cli(*arguments)
    assert run.exit_code == exit_code and words in run.stderr


def test_a_batch_finds_side_files_in_capitals():
    shutil.copy(DIET, "DIET.MPS")
    write("DIET.OPT", "BEGIN\nITNS 0\nEND\n")
    assert cli("batch", ".").exit_code == 5
