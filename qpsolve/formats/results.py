"""Writing a result: in full as JSON, or as `name value` lines."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TextIO

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.model.findings import Explanation, Side
from qpsolve.model.result import Result, label_codes
from qpsolve.model.states import LABELS
from qpsolve.text.columns import Column, Either, Labels, Line, Names, Shortest

FORMAT = 1  # the version of the JSON document
BETWEEN_ENTRIES = ",\n  "  # of a list of objects


def number(value: float) -> float | None:
    """Strict JSON has no infinity or NaN. Adding zero turns -0.0 into 0.0."""
    return value + 0.0 if math.isfinite(value) else None


def numbers(values: Floats) -> list[Any]:
    return (values + 0.0).tolist() if np.isfinite(values).all() else list(map(number, values.tolist()))


def nonzeros(names: Sequence[str], values: Floats) -> dict[str, float]:
    return {names[k]: float(values[k]) for k in np.flatnonzero(values).tolist()}


def outcome_fields(result: Result, read_seconds: float) -> dict[str, Any]:
    """All but the lists of variables and constraints."""
    problem = result.problem
    n = problem.n
    document: dict[str, Any] = {
        "format": FORMAT,
        "name": problem.name,
        "routine": result.routine,
        "method": result.method,
        "status": result.status,
        "ifail": result.ifail,
        "message": result.message,
        "objective": number(result.objective),
        "is_feasible": result.is_feasible,
        "ninf": result.ninf,
        "sinf": number(result.sinf),
        "iterations": result.iterations,
        "seconds": {"read": read_seconds, "solve": result.seconds},
        "residuals": {name: number(value) for name, value in result.residuals._asdict().items()},
    }
    if problem.is_discrete:
        bound, gap = (None if value is None else number(value) for value in (result.bound, result.gap))
        document |= {"bound": bound, "gap": gap, "nodes": result.nodes or 0}
    if result.kept_solutions is not None:
        document["solutions"] = [{"objective": number(f), "x": numbers(x)} for f, x in result.solutions]
    if result.rank is not None:
        document["rank"] = result.rank
    if result.recipe is not None and result.recipe.asked and result.factor is not None:
        document["factor"] = {"kx": (result.factor.kx + 1).tolist(), "R": list(map(numbers, result.factor.R))}
    if result.status == "infeasible":
        document["farkas"] = None
        if result.farkas is not None:
            document["farkas"] = {
                "variables": nonzeros(problem.variable_names, result.farkas[:n]),
                "constraints": nonzeros(problem.constraint_names, result.farkas[n:]),
            }
    if result.status == "unbounded":
        document["ray"] = None if result.ray is None else nonzeros(problem.variable_names, result.ray)
    if result.explanation is not None:
        document |= explanation_fields(result.explanation)
    return document


def explanation_fields(explanation: Explanation) -> dict[str, Any]:
    def listed(sides: list[Side] | None, *fields: str) -> list[dict[str, Any]] | None:
        names = "name", "kind", "side", *fields
        return None if sides is None else [{name: getattr(side, name) for name in names} for side in sides]

    return {
        "conflict": listed(explanation.conflict),
        "irreducible": explanation.irreducible,
        "relaxation": listed(explanation.relaxation, "amount"),
    }


def number_column(values: Floats) -> Column:
    return Either(np.isfinite(values), Shortest(values), "null")


def range_column(field: str, ranges: Floats) -> Column:
    """Nothing where there is no range."""
    low, high = ranges.T
    return Either(
        np.isnan(low), "", Line(f', "{field}": [', number_column(low), ", ", number_column(high), "]")
    )


def escaped(name: str) -> str:
    return json.dumps(name)[1:-1]


def item_entries(result: Result, of_variables: bool) -> Iterator[str]:
    """In blocks."""
    problem = result.problem
    names = problem.variable_names if of_variables else problem.constraint_names
    part = slice(problem.n) if of_variables else slice(problem.n, None)
    ranges = []
    if (ranging := result.ranging) is not None and ranging.costs is not None and ranging.bounds is not None:
        if of_variables:
            ranges.append(range_column("cost_range", ranging.costs))
        ranges.append(range_column("bound_range", ranging.bounds[part]))
    return Line(
        '{"name": "',
        Names(names, spelling=escaped),
        '", "state": "',
        Labels(label_codes(result)[part], dict(enumerate(LABELS[result.backend]))),
        '", "value": ',
        number_column(result.values[part]),
        ', "multiplier": ',
        number_column(result.multipliers[part]),
        *ranges,
        "}",
    ).blocks(len(names), BETWEEN_ENTRIES)


def write_list(entries: Iterable[str], file: TextIO) -> None:
    is_empty = True
    for entry in entries:
        file.write("[\n  " if is_empty else BETWEEN_ENTRIES)
        file.write(entry)
        is_empty = False
    file.write("[]" if is_empty else "\n ]")


def write_json(result: Result, file: TextIO, read_seconds: float = 0.0) -> None:
    """One line for each field, variable and constraint, so that results can be read and diffed."""
    encode = json.JSONEncoder(allow_nan=False).encode
    before = "{"
    for key, value in outcome_fields(result, read_seconds).items():
        file.write(f'{before}\n "{key}": ')
        if isinstance(value, list):
            write_list(map(encode, value), file)
        else:
            file.write(encode(value))
        before = ","
    for key in "variables", "constraints":
        file.write(f',\n "{key}": ')
        write_list(item_entries(result, of_variables=key == "variables"), file)
    file.write("\n}\n")


def readable(name: str) -> str:
    """A name that would not read back as it stands is written as a JSON string."""
    is_plain = name.isprintable() and name and name == name.strip() and name[0] not in '"{'
    return name if is_plain else json.dumps(name)


def write_solution(result: Result, file: TextIO) -> None:
    line = Line(Names(result.problem.variable_names, spelling=readable), " ", Shortest(result.x))
    for block in line.blocks(result.problem.n):
        file.write(block + "\n")
