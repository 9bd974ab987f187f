"""Probing: try each binary at 0 and at 1. What is impossible on one side, or follows on both, holds."""

import cython

from qpsolve.linalg.arrays import Floats, Ints, floats, ints
from qpsolve.mip.domain.domain import Domain


def probe(domain: Domain, candidates: Ints, budget: cython.longlong) -> None:
    """Tighten the domain. The budget grows with every success."""
    lower: cython.double[::1] = floats(domain.n)
    upper: cython.double[::1] = floats(domain.n)
    seen: cython.int[::1] = ints(domain.n)
    common: cython.int[::1] = ints(domain.n)
    order: cython.int[::1] = candidates
    bonus = budget // 100
    with cython.nogil:
        most = domain.work + 5 * budget
        budget += domain.work
        for k in range(len(order)):
            j, top = order[k], domain.top
            if not domain.propagate() or domain.work > min(budget, most) or domain.alarm.has_rung:
                break
            if domain.upper[j] - domain.lower[j] == 1.0:
                probe_variable(domain, j, lower, upper, seen, common)
                budget += bonus if domain.top > top else 0
        domain.propagate()


def probe_variable(
    domain: Domain, j: cython.int, lower: Floats, upper: Floats, seen: Ints, common: Ints
) -> None:
    top, zero, one = domain.top, domain.lower[j], domain.upper[j]
    domain.tighten(j, one, one)
    possible: bool = domain.propagate()
    for place in range(top + 1, domain.top):
        k = domain.bound[place] >> 1
        seen[k], lower[k], upper[k] = j + 1, domain.lower[k], domain.upper[k]
    domain.undo(top)
    domain.tighten(j, zero, zero)
    if not possible:
        return
    possible, count = domain.propagate(), 0
    for place in range(top + 1, domain.top if possible else 0):
        k = domain.bound[place] >> 1
        if seen[k] == j + 1:
            seen[k], lower[k], upper[k] = 0, min(lower[k], domain.lower[k]), max(upper[k], domain.upper[k])
            common[count] = k
            count += 1
    domain.undo(top)
    if not possible:
        domain.tighten(j, one, one)
    for place in range(count):
        domain.tighten(common[place], lower[common[place]], upper[common[place]])
