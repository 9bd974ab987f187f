"""Special ordered sets and indicators, and the checks on them as arguments of `Problem`.

Beale and Tomlin (1970), Special facilities in a general mathematical programming system for non-convex
problems using ordered sets of variables.
"""

from typing import Any, NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.model.arguments import checked_indices
from qpsolve.model.matrices import checked_vector
from qpsolve.text.errors import InputError

NO_INDICATORS = np.zeros((0, 3), np.int32)


class OrderedSet(NamedTuple):
    """At most `kind` of its variables are nonzero, and two must be neighbours."""

    kind: int
    indices: Ints  # in the order of their weights
    weights: Floats


def checked_sets(given: Any, n: int) -> tuple[OrderedSet, ...]:
    try:
        triples = [(kind, indices, weights) for kind, indices, weights in given]
    except (TypeError, ValueError):
        raise InputError("sos must be a list of (kind, indices, weights)") from None
    return tuple(checked_set(*triple, f"sos[{k}]", n) for k, triple in enumerate(triples))


def checked_set(kind: Any, indices: Any, weights: Any, name: str, n: int) -> OrderedSet:
    """Without weights, the order is the one given."""
    if not np.isscalar(kind) or kind not in (1, 2):
        raise InputError(f"the kind of {name} must be 1 or 2, not {kind!r}")
    members = checked_indices(indices, name, n)
    places = checked_vector(weights, f"the weights of {name}", len(members), np.arange(1.0, len(members) + 1))
    order = np.argsort(places, kind="stable")
    if kind == 2 and (np.diff(places[order]) == 0).any():
        raise InputError(f"the weights of {name} must differ, since they say which variables are neighbours")
    return OrderedSet(1 if kind == 1 else 2, members[order], places[order])


def checked_indicators(given: Any, m: int, binaries: Ints) -> Ints:
    """One line for each: the row, the binary, and the value at which the row holds."""
    try:
        table = np.array([[row, variable, value] for row, variable, value in given]).reshape(-1, 3)
    except (TypeError, ValueError):
        raise InputError("indicators must be a list of (row, variable, value)") from None
    if table.dtype.kind not in "iuf" or (table != np.rint(table)).any():
        raise InputError("indicators must hold whole numbers")
    rows, variables, values = table.T
    faults = (
        ((rows < 0) | (rows >= m), f"its row is not between 0 and {m - 1}"),
        (~np.isin(variables, binaries), "its variable is not an integer with bounds within 0 and 1"),
        ((values != 0) & (values != 1), "its value is neither 0 nor 1"),
    )
    for is_wrong, cause in faults:
        if is_wrong.any():
            raise InputError(f"indicators[{is_wrong.argmax()}]: {cause}")
    return as_ints(table)


def widened_bounds(lower: Floats, upper: Floats, semicontinuous: Ints, freed: Ints) -> dict[str, Floats]:
    """As fields of a `Problem`. A semi-continuous variable whose bounds cross can only be 0."""
    lower, upper, j = lower.copy(), upper.copy(), semicontinuous
    has_range = lower[j] <= upper[j]
    lower[j] = np.where(has_range, np.minimum(lower[j], 0.0), 0.0)
    upper[j] = np.where(has_range, np.maximum(upper[j], 0.0), 0.0)
    lower[freed], upper[freed] = -np.inf, np.inf
    return {"all_lower": lower, "all_upper": upper}
