"""--summary"""

import json
from pathlib import Path

import pytest

from tests.support import DIET, SAMPLES, cli, write


def summary(*arguments):
    run = cli(*arguments, "--summary")
    lines = run.stdout.partition("\n\n")[0].splitlines()
    return run, dict(line.split(None, 1) for line in lines)


@pytest.mark.parametrize("flags", [[], ["-q"], ["-s", "Print Level = 30"], ["--monitor", "m"]])
def test_it_takes_the_place_of_the_printout(flags):
    run, lines = summary(DIET, "--routine", "e04nkf", "--json", "r.json", *flags)
    result = json.loads(Path("r.json").read_text())
    assert (run.exit_code, run.stderr, run.stdout.count("\n")) == (0, "", 8)
    assert float(lines.pop("Gap")) < 1e-12
    assert lines == {
        "Problem": "DIET (LP)",
        "Size": "6 variables, 3 constraints, 18 nonzeros",
        "Method": "primal simplex",
        "Status": "optimal",
        "Objective": "92.5",
        "Iterations": str(result["iterations"]),
        "Seconds": "{solve:.3f}, after {read:.3f} to read".format(**result["seconds"]),
    }


def test_a_search_has_nodes_and_a_gap():
    run, lines = summary(SAMPLES / "h02cef.qps", "-s", "Solution Limit = 1", "--json", "r.json")
    result = json.loads(Path("r.json").read_text())
    assert (run.exit_code, lines["Status"], lines["Method"]) == (5, "solution_limit", "branch and bound")
    assert lines["Size"].startswith("7 variables (6 integer), ") and int(lines["Nodes"]) == result["nodes"]
    assert float(lines["Gap"]) == pytest.approx(result["gap"], rel=0.05) and result["gap"] > 0


def test_an_explanation_follows():
    run, lines = summary(SAMPLES / "bakery.mps", "--explain")
    assert (run.exit_code, lines["Objective"], lines["Gap"]) == (3, "none", "none")
    assert run.stdout.endswith(cli(SAMPLES / "bakery.mps", "--explain", "-q").stdout)
    assert "cannot hold together" in run.stdout


@pytest.mark.parametrize(("flags", "code"), [([], 0), (["-q"], 0), (["--maximize"], 1)])
def test_the_whole_printout_is_still_compared(flags, code):
    run, lines = summary(DIET, "--expect", write("diet.r", cli(DIET).stdout), *flags)
    assert (run.exit_code, lines["Status"], run.stdout.count("\n")) == (code, "optimal", 8)


@pytest.mark.parametrize("flag", ["--json", "--solution"])
def test_it_does_not_share_standard_output(flag):
    run = cli(DIET, "--summary", flag, "-")
    assert (run.exit_code, run.stdout) == (2, "") and "--summary needs standard output" in run.stderr
