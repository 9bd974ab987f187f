"""LP format in each command."""

import json
import os
import shutil
from pathlib import Path

import pytest

import qpsolve
from tests.support import DIET, cli, write

SMALL = "max\n 2 x\nst\n x <= 3\nend\n"


def names_in_batch(*arguments):
    run = cli("batch", *arguments, "--csv", "-")
    return run, [line.split(",")[0].strip('"') for line in run.stdout.splitlines()[1:]]


def test_solve_and_stats():
    assert json.loads(cli("-", "--json", "-", stdin=SMALL).stdout)["objective"] == 6
    cli("convert", DIET, "diet.lp")
    assert cli("stats", "diet.lp").stdout == cli("stats", DIET).stdout.replace(str(DIET), "diet.lp")


@pytest.mark.parametrize(
    ("name", "flags", "last"),
    [
        ("a.lp", [], "End"),
        ("A.LP", [], "End"),
        ("a.lp.txt", [], "ENDATA"),
        ("a.lp", ["--format", "mps"], "ENDATA"),
        ("a.mps", ["--format", "lp"], "End"),
    ],
)
def test_convert_chooses_by_the_flag_and_then_by_the_name(name, flags, last):
    assert cli("convert", DIET, name, *flags).exit_code == 0
    assert Path(name).read_text().split()[-1] == last
    assert qpsolve.solve(qpsolve.read(name)).objective == pytest.approx(92.5)


def test_convert_to_standard_output_warns_apart():
    run = cli("convert", write("p", SMALL.replace("x <=", "1st: 1 <= x <=")), "-", "--format", "lp")
    assert run.stdout == "Maximize\n obj: +2 x\nSubject To\n _1st_lo: +1 x >= 1\n _1st_up: +1 x <= 3\nEnd\n"
    assert "1 name had to be changed" in run.stderr and "1 range had to be split" in run.stderr


def test_write_refuses_an_unknown_format():
    with pytest.raises(qpsolve.InputError, match="format cannot be 'nl'; choose from mps, lp"):
        qpsolve.write(qpsolve.read(DIET), "a.lp", format="nl")
    assert not os.path.exists("a.lp")


@pytest.mark.parametrize("command", [[DIET, "--json"], ["batch", DIET, "--csv"]])
def test_an_lp_file_is_not_overwritten(command):
    run = cli(*command, write("other.lp", SMALL))
    assert run.exit_code == 2 and "would overwrite this problem file" in run.stderr
    assert Path("other.lp").read_text() == SMALL


def test_a_batch_passes_over_copies_and_with_check_over_files_without_a_reference():
    os.mkdir("d")
    shutil.copy(DIET, "d/diet.MPS")
    write("d/diet.lp", SMALL)
    write("d/old.lp", SMALL)
    assert names_in_batch("d", "--update")[1] == ["diet", "old"]
    write("d/new.lp", SMALL)
    write("d/shared.lp", SMALL)
    write("d/shared.args", "--expect old.r")
    run, names = names_in_batch("d", "--check")
    assert (run.exit_code, names) == (0, ["diet", "old", "shared"])
    assert "new.lp: passed over, since it has no reference" in run.stderr
    assert cli("batch", "d/new.lp", "--check").exit_code == 2
    assert names_in_batch("d/diet.lp")[1] == ["diet"]


def test_kept_solutions_that_go_nowhere_get_a_warning():
    arguments = write("a.lp", SMALL.replace("end", "general\n x\nend")), "-s", "Keep Solutions 2"
    assert "add --json FILE" in cli(*arguments).stderr
    assert not cli(*arguments, "--json", "a.json").stderr
