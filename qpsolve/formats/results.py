"""Writing a result: in full as JSON, or as `name value` lines."""

import json
import math
from collections.abc import Sequence
from typing import Any, TextIO

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.model.findings import Explanation, Side
from qpsolve.model.result import Result

FORMAT = 1  # the version of the JSON document


def number(value: float) -> float | None:
    """Strict JSON has no infinity or NaN. Adding zero turns -0.0 into 0.0."""
    return value + 0.0 if math.isfinite(value) else None


def numbers(values: Floats) -> list[Any]:
    return (values + 0.0).tolist() if np.isfinite(values).all() else list(map(number, values.tolist()))


def nonzeros(names: Sequence[str], values: Floats) -> dict[str, float]:
    return {names[k]: float(values[k]) for k in np.flatnonzero(values).tolist()}


def as_json(result: Result, read_seconds: float = 0.0) -> dict[str, Any]:
    problem = result.problem
    n = problem.n
    variables, constraints = problem.variable_names, problem.constraint_names
    columns = variables + constraints, result.states, numbers(result.values), numbers(result.multipliers)
    listed = [
        {"name": name, "state": state, "value": value, "multiplier": multiplier}
        for name, state, value, multiplier in zip(*columns, strict=True)
    ]
    document: dict[str, Any] = {
        "format": FORMAT,
        "name": problem.name,
        "routine": result.routine,
        "status": result.status,
        "ifail": result.ifail,
        "message": result.message,
        "objective": number(result.objective),
        "ninf": result.ninf,
        "sinf": number(result.sinf),
        "iterations": result.iterations,
        "seconds": {"read": read_seconds, "solve": result.seconds},
        "residuals": {name: number(value) for name, value in result.residuals._asdict().items()},
    }
    if len(problem.integers):
        bound, gap = (None if value is None else number(value) for value in (result.bound, result.gap))
        document |= {"bound": bound, "gap": gap, "nodes": result.nodes or 0}
    if result.rank is not None:
        document["rank"] = result.rank
    if result.recipe is not None and result.recipe.asked and result.factor is not None:
        document["factor"] = {"kx": (result.factor.kx + 1).tolist(), "R": list(map(numbers, result.factor.R))}
    if result.status == "infeasible":
        document["farkas"] = None
        if result.farkas is not None:
            document["farkas"] = {
                "variables": nonzeros(variables, result.farkas[:n]),
                "constraints": nonzeros(constraints, result.farkas[n:]),
            }
    if result.status == "unbounded":
        document["ray"] = None if result.ray is None else nonzeros(variables, result.ray)
    if result.explanation is not None:
        document |= explanation_fields(result.explanation)
    if result.ranging is not None and result.ranging.costs is not None and result.ranging.bounds is not None:
        for field, ranges in ("cost_range", result.ranging.costs), ("bound_range", result.ranging.bounds):
            for item, limits in zip(listed, ranges.tolist(), strict=False):
                if not math.isnan(limits[0]):
                    item[field] = list(map(number, limits))
    return document | {"variables": listed[:n], "constraints": listed[n:]}


def explanation_fields(explanation: Explanation) -> dict[str, Any]:
    def listed(sides: list[Side] | None, *fields: str) -> list[dict[str, Any]] | None:
        names = "name", "kind", "side", *fields
        return None if sides is None else [{name: getattr(side, name) for name in names} for side in sides]

    return {
        "conflict": listed(explanation.conflict),
        "irreducible": explanation.irreducible,
        "relaxation": listed(explanation.relaxation, "amount"),
    }


def write_json(result: Result, file: TextIO, read_seconds: float = 0.0) -> None:
    """One line for each field, variable and constraint, so that results can be read and diffed."""
    encode = json.JSONEncoder(allow_nan=False).encode
    fields = []
    for key, value in as_json(result, read_seconds).items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            fields.append(f' "{key}": [\n  ' + ",\n  ".join(map(encode, value)) + "\n ]")
        else:
            fields.append(f' "{key}": {encode(value)}')
    file.write("{\n" + ",\n".join(fields) + "\n}\n")


def write_solution(result: Result, file: TextIO) -> None:
    """A name that would not read back as it stands is written as a JSON string."""
    for name, value in zip(result.problem.variable_names, (result.x + 0.0).tolist(), strict=True):
        plain = name.isprintable() and name and name == name.strip() and name[0] not in '"{'
        file.write(f"{name if plain else json.dumps(name)} {value!r}\n")
