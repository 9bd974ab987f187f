"""After the documented printout: an IIS and a least relaxation, or an unbounded ray; and the ranges."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from qpsolve.model.findings import Explanation, Ranging, Side
from qpsolve.model.result import Result
from qpsolve.model.states import active_bounds
from qpsolve.report.fields import name_width
from qpsolve.text.errors import counted, printable


def finding_lines(result: Result) -> Iterator[str]:
    if result.explanation is not None:
        yield from heading("Explanation", result.explanation.note)
        if result.status == "unbounded":
            yield from ray_lines(result)
        elif result.explanation.conflict or result.explanation.relaxation:
            yield from iis_lines(result.explanation)
            yield from relaxation_lines(result.explanation)
    if result.ranging is not None:
        yield from heading("Ranging", result.ranging.note)
        yield from range_lines(result, result.ranging)


def heading(title: str, note: str) -> list[str]:
    lines = ["", "", f" {title}", f" {'-' * len(title)}"]
    return [*lines, "", f" {note}"] if note else lines


def listing(sentence: str, items: Sequence[tuple[str, str, str]]) -> Iterator[str]:
    """Each item is a kind, a name, and what there is to say of it."""
    names = [printable(name) for _, name, _ in items]
    width = name_width(names, minimum=1)
    yield from ("", f" {sentence}", "")
    for (kind, _, text), name in zip(items, names, strict=True):
        yield f"   {kind:<10}  {name:<{width}}  {text}"


def inequality(side: Side) -> str:
    return f"{'>=' if side.side == 'lower' else '<='} {side.bound + 0.0:.10g}"


def iis_lines(explanation: Explanation) -> Iterator[str]:
    if conflict := explanation.conflict:
        ending = "the search was cut short, so this may not be irreducible"
        if explanation.irreducible:
            ending = "any fewer can"
        sentence = f"These {len(conflict)} bounds cannot hold together; {ending}:"
        items = [(side.kind, side.name, inequality(side)) for side in conflict]
        yield from listing(sentence if len(conflict) > 1 else "This bound cannot hold:", items)


def relaxation_lines(explanation: Explanation) -> Iterator[str]:
    if explanation.relaxation is None:
        yield from ("", " The least relaxation was not found before the search was cut short.")
        return
    items = []
    total = 0.0
    for side in explanation.relaxation:
        amount = side.amount or 0.0
        moved = side.bound + (amount if side.side == "upper" else -amount)
        items.append((side.kind, side.name, f"{inequality(side)} gives way by {amount:.7g}, to {moved:.7g}"))
        total += amount
    yield from listing(f"The least total relaxation that makes the problem feasible is {total:.7g}:", items)


def ray_lines(result: Result) -> Iterator[str]:
    if (ray := result.ray) is not None:
        names = result.problem.variable_names
        items = [("variable", names[j], f"{ray[j]:+.7g}") for j in np.flatnonzero(ray).tolist()]
        size = counted(len(items), "variable")
        yield from listing(f"The objective improves without limit along this ray of {size}:", items)


def range_lines(result: Result, ranging: Ranging) -> Iterator[str]:
    if ranging.costs is None or ranging.bounds is None:
        return

    def cells(value: float, limits: Sequence[float]) -> str:
        return " ".join(f"{'None':>14}" if math.isinf(v) else f"{v + 0.0:14.7g}" for v in (value, *limits))

    problem = result.problem
    titles = " ".join(f"{title:>14}" for title in ("Now", "Lowest", "Highest"))
    names = problem.variable_names + problem.constraint_names
    states = result.states
    costs = [("", "", titles)]
    for j, limits in enumerate(ranging.costs.tolist()):
        costs.append(("variable", names[j], cells(problem.c[j], limits)))
    yield from listing("The basis stays optimal while any one cost stays in its range:", costs)
    bounds = [("", "", f"   {titles}")]
    now = active_bounds(result.state_codes, problem.all_lower, problem.all_upper)
    for k, limits in enumerate(ranging.bounds.tolist()):
        if not math.isnan(limits[0]):
            kind = "variable" if k < problem.n else "constraint"
            bounds.append((kind, names[k], f"{states[k]} {cells(now[k], limits)}"))
    yield from listing("Likewise for any one active bound:", bounds)
