import json

import pytest

import qpsolve
from qpsolve.formats.results import write_solution
from tests.support import DIET, cli, write


def start_from(text):
    return qpsolve.read_start(write("s", text), qpsolve.read(DIET))


def test_lines_with_a_title_comments_and_hints():
    start = start_from("My best guess\n# so far\n\nmilk 4.5D0 3\noats\t4\n")
    assert start.x.tolist() == [4, 0, 0, 4.5, 0, 0] and start.states.tolist() == [0, 0, 0, 3, 0, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("oats 1\nmilc 2\n", "s:2: the problem has no variable 'milc'; did you mean 'milk'"),
        ("oats 1,5\n", "s:1: the value '1,5' of 'oats' is not a number"),
        ("oats inf\n", "s:1: .* is infinite"),
        ("oats 1\noats 2\n", "s:2: 'oats' already has a value on line 1"),
        ("oats 1 9\n", "s:1: .* a hint 0-5"),
        ("oats,4\nmilk 1\n", "s:1: expected a name and a value"),
        ("oat=4\nmilk 1\n", "s:1: expected a name and a value"),
        ("oats\n", "s:1: expected a name and a value"),
        ("\n", "gives no values"),
        ('{"format": 1,\n "variables": [', "s:2: this JSON is damaged"),
        ('{"format": 2}', "not a qpsolve result of format 1"),
        ('{"format": 1, "variables": [{"name": "oats"}]}', r"variables\[0\] needs"),
        ('{"format": 1, "variables": []}', "no variable in common"),
    ],
)
def test_mistakes(text, message):
    with pytest.raises(qpsolve.InputError, match=message):
        start_from(text)


def test_a_solution_file_reads_back_exactly_whatever_the_names():
    names = ["a b", "#c", "x 1", "x", '"q"', "tab\there", " é", "{"]
    values = [0.1 * k - 1 / 3 for k in range(8)]
    problem = qpsolve.Problem([1] * 8, lower=values, variable_names=names)
    with open("s", "w", encoding="utf-8") as file:
        write_solution(qpsolve.solve(problem), file)
    assert qpsolve.read_start("s", problem).x.tolist() == values


def test_a_result_is_matched_by_name():
    document = json.loads(cli(DIET, "--json", "-").stdout)
    document["variables"] = [*document["variables"][::-1], {"name": "gone", "state": "LL", "value": 0}]
    start = start_from(json.dumps(document))
    assert start.x == pytest.approx([4, 0, 0, 4.5, 2, 0])
    assert "'gone'" in start.warnings[0]
