import io
import json

import numpy as np

import qpsolve
from qpsolve.formats.results import write_json
from qpsolve.text.columns import BLOCK


def test_each_entry_is_a_line_as_the_json_module_writes_it():
    rng = np.random.default_rng(0)
    names = ['"', "a\\b", "é😀", "\n", "", *(f"x{j}" for j in range(BLOCK))]
    problem = qpsolve.Problem(rng.random(len(names)), lower=rng.normal(size=len(names)), variable_names=names)
    result = qpsolve.solve(problem)
    result.values[:3] = np.nan, -np.inf, -0.0
    values = [None, None, 0.0, *problem.lower[3:].tolist()]
    entries = (
        json.dumps({"name": name, "state": "LL", "value": value, "multiplier": cost})
        for name, value, cost in zip(names, values, problem.c.tolist(), strict=True)
    )
    file = io.StringIO()
    write_json(result, file)
    lists = ' "variables": [\n  ' + ",\n  ".join(entries) + '\n ],\n "constraints": []\n}\n'
    assert file.getvalue().endswith(lists) and json.loads(file.getvalue())["status"] == "optimal"
