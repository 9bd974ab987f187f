"""Switches become rows where that is exact and well scaled. The others stay as they are.

If x ≤ U at every point, "t holds x ≤ v" is the row x ≤ v + (U - v)(1 - t). U is a given bound, or one that
propagation proves. An indicator's slack need be no larger than makes its row redundant.

If t holds several variables at zero that share a row with slack b, then Σ a_j x_j ≤ b (1 - t) over them says
it at once, and more strongly. On the weights of a piecewise-linear function these are the rows of Vielma and
Nemhauser (2011).
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import EPS, HARMLESS
from qpsolve.mip.domain.implications import Implications
from qpsolve.mip.parameters import LARGEST_BIG_M, MOST_SWITCH_ROWS, SMALLEST_BIG_M
from qpsolve.mip.presolve.edits import Edits
from qpsolve.mip.presolve.inequalities import Inequalities
from qpsolve.mip.presolve.round import SETUP_WORK, domain_with, usable_bounds
from qpsolve.mip.relaxation.demands import spread, starts_of
from qpsolve.mip.statistics import Statistics
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.switches import Switches
from qpsolve.presolve.driver import Presolver


def settled(switches: Switches, lower: Floats, upper: Floats) -> Switches | None:
    """Tighten the bounds by what the switches decide, and return those that are still open.

    The bounds cross if there is no point.
    """
    left: Switches | None = switches
    while left is not None:
        nearest = left.farthest(upper, lower)
        gap = left.excess(nearest)
        never = left.literal[gap > HARMLESS]
        np.minimum.at(upper, never[never & 1 == 0] >> 1, 0.0)
        np.maximum.at(lower, never[never & 1 == 1] >> 1, 1.0)
        left = left._replace(value=np.where((gap > 0) & (gap <= HARMLESS), nearest, left.value))
        left.impose(lower, upper)
        is_open = ~left.are_off(lower, upper) & (left.excess(left.farthest(lower, upper)) > 0)
        if is_open.all() and not left.are_on(lower, upper).any() and not len(never):
            break
        left = left.only(is_open)
    is_blurred = (lower > upper) & (lower <= upper + HARMLESS)
    lower[is_blurred] = upper[is_blurred]
    return left


def carried_through(stage: Presolver, reduced: Problem) -> Problem | None:
    """The reduced problem with the switches of the original. Any variable of theirs that went was fixed."""
    switches, n = stage.original.switches, stage.original.n
    if switches is None:
        return reduced
    lower, upper = np.array(stage.matrix.lower), np.array(stage.matrix.upper)
    gone = np.flatnonzero(switches.involved(n) & (np.asarray(stage.matrix.active)[:n] == 0))
    if len(gone):
        lower[gone] = upper[gone] = stage.restored_point(np.zeros(reduced.n))[gone]
    left = settled(switches, lower[:n], upper[:n])
    if (lower > upper)[:n][switches.involved(n)].any():
        return None
    if left is not None:
        number = np.cumsum(np.asarray(stage.matrix.active), dtype=np.int32) - 1
        left = left._replace(
            literal=2 * number[left.binary] + (left.literal & 1),
            bound=2 * number[left.variable] + (left.bound & 1),
        )
    return reduced.replaced(all_lower=lower[stage.kept], all_upper=upper[stage.kept], switches=left)


def linearized(problem: Problem, statistics: Statistics) -> Problem | None:
    """In the same variables. The same object if nothing changes, and None if there is no point."""
    if problem.switches is None:
        return problem
    edits = Edits(problem)
    switches = settled(problem.switches, edits.lower, edits.upper)
    if switches is not None and (edits.lower <= edits.upper).all():
        domain = domain_with(with_bounds(problem, edits.lower, edits.upper, switches), Implications())
        if not domain.propagate():
            return None
        lower = np.maximum(edits.lower, usable_bounds(domain, np.asarray(domain.lower), -1.0))
        upper = np.minimum(edits.upper, usable_bounds(domain, np.asarray(domain.upper), 1.0))
        cap_slacks(with_bounds(problem, lower, upper, switches), edits)
        switches = as_rows(switches, np.maximum(lower, edits.lower), np.minimum(upper, edits.upper), edits)
        work = domain.work + SETUP_WORK * (sparse(problem.A).nnz + len(problem.switches.literal))
        statistics["switches as rows"].add(1, work, sum(rows.rows for rows, _, _ in edits.new_rows))
    if edits.are_none() and switches is not None and len(switches.literal) == len(problem.switches.literal):
        return problem
    edited = edits.applied()
    return None if edited is None else edited.replaced(switches=switches)


def with_bounds(problem: Problem, lower: Floats, upper: Floats, switches: Switches) -> Problem:
    return problem.replaced(
        all_lower=np.append(lower, problem.row_lower),
        all_upper=np.append(upper, problem.row_upper),
        switches=switches,
    )


def cap_slacks(problem: Problem, edits: Edits) -> None:
    """`problem` has the proven bounds. Presolve may have given a slack a cost or further rows."""
    switches, A = problem.switches, sparse(problem.A)
    assert switches is not None
    is_lone = (np.diff(A.indptr) == 1) & (problem.c == 0)
    is_lone[problem.integers] = False
    slacks = switches.only(switches.is_slack & is_lone[switches.variable])
    if slacks is None:
        return
    j, rows = slacks.variable, Inequalities(problem)
    is_slack = np.zeros(problem.n, bool)
    is_slack[j] = True
    max_term = rows.a * np.where(rows.a > 0, problem.upper[rows.variable], problem.lower[rows.variable])
    max_term[is_slack[rows.variable]] = 0.0
    is_rounded = rows.sums((max_term != np.rint(max_term)) | (rows.a != np.rint(rows.a))) > 0
    is_rounded |= rows.limit != np.rint(rows.limit)
    terms = rows.sums(np.abs(max_term)) + np.abs(rows.limit)
    need = rows.sums(max_term) - rows.limit
    need += np.where(is_rounded | (terms > 1 / EPS), EPS * (rows.length + 4) * terms, 0.0)
    need[rows.sums(is_slack[rows.variable]) > 1] = np.inf

    reach = np.full(2 * problem.n, np.inf)  # by bound, outwards
    e = np.flatnonzero(is_slack[rows.variable])
    quotient = need[rows.owner[e]] / np.abs(rows.a[e])
    reach[rows.literal[e]] = quotient + np.where(np.abs(rows.a[e]) == 1, 0.0, 2 * EPS * np.abs(quotient))
    nearest = slacks.sign * slacks.farthest(problem.upper, problem.lower)
    cap = np.maximum(np.maximum(reach[slacks.bound], nearest), slacks.sign * slacks.value)
    is_moderate, is_upper = np.abs(cap) <= LARGEST_BIG_M, slacks.bound & 1 == 1
    np.minimum.at(edits.upper, j[is_moderate & is_upper], cap[is_moderate & is_upper])
    np.maximum.at(edits.lower, j[is_moderate & ~is_upper], -cap[is_moderate & ~is_upper])


def as_rows(switches: Switches, lower: Floats, upper: Floats, edits: Edits) -> Switches | None:
    """Add the rows for these proven bounds, and return the switches that get none."""
    far = switches.farthest(lower, upper)
    span = switches.excess(far)
    is_moderate = (span >= SMALLEST_BIG_M) & (np.maximum(span, np.abs(switches.value)) <= LARGEST_BIG_M)
    are_few = np.bincount(switches.bound)[switches.bound] <= MOST_SWITCH_ROWS
    is_moderate &= are_few
    is_common = add_common_rows(switches, are_few, edits)
    if (idle := switches.only(span <= 0)) is not None:
        idle.impose_all(edits.lower, edits.upper)
    own = switches.only(is_moderate & ~is_common)
    if own is not None:
        far, count = own.farthest(lower, upper), len(own.literal)
        at_zero, at_one = np.where(own.literal & 1, (own.value, far), (far, own.value))
        columns, values = np.append(own.variable, own.binary), np.append(np.ones(count), at_zero - at_one)
        rows = SparseMatrix.from_entries((count, len(lower)), np.tile(np.arange(count), 2), columns, values)
        is_upper = own.sign > 0
        edits.new_rows.append(
            (rows, np.where(is_upper, -np.inf, at_zero), np.where(is_upper, at_zero, np.inf))
        )
    return switches.only((span > 0) & ~is_moderate & ~is_common)


def add_common_rows(switches: Switches, is_allowed: Mask, edits: Edits) -> Mask:
    """Return which switches they stand for."""
    n, is_common = edits.problem.n, np.zeros(len(switches.literal), bool)
    is_at_base = is_allowed & (switches.value == 0) & (switches.farthest(edits.upper, edits.lower) == 0)
    sizes = np.bincount(switches.literal[is_at_base], minlength=2 * n)
    chosen = np.flatnonzero(is_at_base & (sizes[switches.literal] > 1))
    if not len(chosen):
        return is_common
    rows = Inequalities(with_bounds(edits.problem, edits.lower, edits.upper, switches))
    slack = rows.slack + np.where(rows.sums(rows.base != 0) > 0, EPS * (rows.length + 4) * rows.terms, 0.0)
    reach = slack[rows.owner] / np.abs(rows.a)
    is_moderate = (reach >= SMALLEST_BIG_M) & (np.maximum(reach, slack[rows.owner]) <= LARGEST_BIG_M)
    usable = np.flatnonzero(is_moderate & (slack[rows.owner] >= SMALLEST_BIG_M))
    usable = usable[np.argsort(rows.literal[usable], kind="stable")]
    owner, place = spread(starts_of(rows.literal[usable], 2 * n), switches.bound[chosen] ^ 1)
    k, e = chosen[owner], usable[place]  # each switch, with each entry of its variable
    is_best, row = best_rows(switches.literal[k], rows.owner[e], reach[e], sizes)
    k, e = k[is_best], e[is_best]
    if len(k):
        is_common[k] = True
        first = np.unique(row, return_index=True)[1]
        literal, b = switches.literal[k[first]], slack[rows.owner[e[first]]]
        matrix = SparseMatrix.from_entries(
            (len(b), n),
            np.append(row, np.arange(len(b))),
            np.append(rows.variable[e], literal >> 1),
            np.append(rows.a[e], np.where(literal & 1, -b, b)),
        )
        edits.new_rows.append((matrix, np.full(len(b), -np.inf), np.where(literal & 1, 0.0, b)))
    return is_common


def best_rows(literal: Ints, inequality: Ints, reach: Floats, sizes: Ints) -> tuple[Mask, Ints]:
    """By literal, the tightest inequality that has all its variables: its entries, numbered by row."""
    keys = inequality.astype(np.int64) * len(sizes) + literal
    pairs, pair, counts = np.unique(keys, return_inverse=True, return_counts=True)
    whole = np.flatnonzero(counts == sizes[pairs % len(sizes)])
    whole = whole[np.argsort(np.bincount(pair, reach)[whole], kind="stable")]
    best = whole[np.unique(pairs[whole] % len(sizes), return_index=True)[1]]
    number = np.full(len(pairs), -1)
    number[best] = np.arange(len(best))
    is_best = number[pair] >= 0
    return is_best, number[pair[is_best]]
