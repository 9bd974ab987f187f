"""Each rule of integer presolve, and each separator that rests on it, on a model built for it."""

import itertools
from math import inf

import numpy as np
import pytest

import qpsolve
from qpsolve.linalg.arrays import as_ints
from qpsolve.mip.cuts.clique import CliqueSeparator
from qpsolve.mip.cuts.implied_bounds import ImpliedBoundSeparator
from qpsolve.mip.cuts.selection import Candidates
from qpsolve.mip.divisors import objective_step
from qpsolve.mip.domain.cliques import CliqueTable
from qpsolve.mip.domain.conflict_analysis import ConflictAnalysis
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.domain.implications import Implications
from qpsolve.mip.implied_integers import implied_integers
from qpsolve.mip.presolve.inequalities import Inequalities, RowCliques
from qpsolve.mip.presolve.reduction import Reduction
from qpsolve.mip.presolve.round import Round, domain_with
from qpsolve.mip.statistics import Statistics
from qpsolve.model.matrices import dense
from tests import exact
from tests.extremes import built


def binaries(c, rows):
    return built(c, rows, [0] * len(c), [1] * len(c), range(len(c)))


def at_most_one(n):
    """No two of n binaries, said pair by pair."""
    return [([j in pair for j in range(n)], -inf, 1) for pair in itertools.combinations(range(n), 2)]


def new_round(problem):
    return Round(problem, Implications(), 1.0, Statistics())


def probed(problem):
    rules = new_round(problem)
    rules.probe(np.zeros(problem.n, np.int32))
    return rules


def cuts_of(separator, x):
    found = Candidates(len(x), 10, len(x))
    separator.separate(np.array(x), found)
    rows, upper = found.choose(10, 100)
    return list(zip(dense(rows).tolist(), upper.tolist(), strict=True))


def test_a_knapsack_row_gives_its_heavy_clique_and_pairs():
    members = RowCliques(Inequalities(binaries([0] * 5, [([8, 6, -5, 3, 1], -inf, 5)]))).members
    assert [np.flatnonzero(column).tolist() for column in dense(members).T] == [[0, 2, 5], [0, 6]]


def test_pairs_are_merged_into_one_row():
    rules = new_round(binaries([-1] * 5, at_most_one(5)))
    rules.merge_cliques()
    assert exact.rows_of(rules.edits.applied()) == [([1] * 5, -inf, 1)]


def test_probing_finds_equivalent_binaries_and_a_decided_variable():
    rows = [([1, -1, 0, 0], -inf, 0), ([0, 1, -1, 0], -inf, 0), ([-1, 0, 1, 0], -inf, 0)]
    rows += [([7, 0, 0, -1], -inf, 0), ([0, -7, 0, 1], -inf, 0)]
    edited = probed(built([0] * 4, rows, [0] * 4, [1, 1, 1, 7], range(3))).edits.applied()
    equations = [a for a, low, high in exact.rows_of(edited) if low == high == 0]
    assert sorted(equations) == [[-7, 0, 0, 1], [-1, 0, 1, 0], [-1, 1, 0, 0]]


def test_what_follows_from_each_member_of_a_partition_holds():
    rows = [([1, 1, 1, 0], 1, 1)] + [([*(3 * np.eye(3)[j]), -1], -inf, 0) for j in range(3)]
    assert probed(built([0] * 4, rows, [0] * 4, [1, 1, 1, 9], range(3))).edits.lower[3] == 3


def test_probing_shrinks_a_big_m():
    """x + y ≤ 4 + 16 t, where t = 1 implies x ≤ 3."""
    rows = [([1, 1, -16], -inf, 4), ([1, 0, 7], -inf, 10)]
    edited = probed(built([0] * 3, rows, [0] * 3, [10, 10, 1], [2])).edits.applied()
    assert ([1, 1, -9], -inf, 4) in exact.rows_of(edited)


def test_a_dearer_and_heavier_member_of_a_clique_is_fixed():
    rules = new_round(binaries([1, 2, 0], [([1, 1, 1], 1, 1), ([2, 3, 5], -inf, 6)]))
    rules.apply_dual_rules()
    assert rules.edits.upper.tolist() == [1, 0, 1]


@pytest.mark.parametrize(("upper", "integers", "left"), [(5, [2], 0), (4, [2], 5), (5, [0, 2], 5)])
def test_a_column_dominates_if_its_bound_is_implied_and_it_can_take_any_amount(upper, integers, left):
    rows = [([1, 1, -1], 0, 0), ([2, 3, 1], -inf, 12)]
    rules = new_round(built([1, 2, -3], rows, [0] * 3, [upper, 5, 5], integers))
    rules.apply_dual_rules()
    assert rules.edits.upper[1] == left


def test_a_variable_with_one_lock_follows_its_switch():
    rules = new_round(built([-1, 1, 5], [([1, 1, -7], -inf, 0)], [0] * 3, [3, 4, 1], [2]))
    rules.apply_dual_rules()
    assert exact.rows_of(rules.edits.applied())[1:] == [([1, 0, -3], 0, 0)]


def test_parity_solves_lights_out():
    side = 6  # whose grid has a regular matrix modulo 2
    path = np.eye(side, k=1) + np.eye(side, k=-1)
    grid = np.eye(side**2) + np.kron(path, np.eye(side)) + np.kron(np.eye(side), path)
    presses = np.random.default_rng(0).integers(0, 2, side**2)
    rows = [(a, b, b) for a, b in zip(np.hstack((grid, -2 * np.eye(36))), grid @ presses % 2, strict=True)]
    reduction = Reduction(
        built([1] * 36 + [0] * 36, rows, [0] * 72, [1] * 36 + [inf] * 36, range(72)), 3, bool
    )
    assert reduction.problem.n == 0 and reduction.statistics["parity"].successes
    assert reduction.lifted(np.zeros(0))[:36].tolist() == presses.tolist()


@pytest.mark.parametrize(("rhs", "step"), [(4, 3), (5, 0)])
def test_implied_integers_give_the_objective_a_step(rhs, step):
    rows = [([2, 4, 2, 0], rhs, rhs), ([3, 0, 0, -1], -inf, 1)]
    problem = built([0, 0, 3, 6], rows, [0] * 4, [5, 5, inf, inf], [0, 1])
    assert implied_integers(problem).tolist() == [False, False, bool(step), True]
    assert objective_step(problem) == step


def test_an_implication_is_followed_backwards_and_explained():
    problem = built([0] * 3, [([1, 1, 0], 1, inf)], [0] * 3, [1, 1, 9], range(3))
    both_limit_the_third = Implications(as_ints([0, 2]), as_ints([5, 5]), np.array([4.0, 6.0]))
    domain = domain_with(problem, both_limit_the_third)
    domain.decide(2, 5, 9)
    assert domain.propagate() and list(domain.upper) == [0, 1, 6]
    domain.undo(0)
    domain.decide(2, 7, 9)
    assert not domain.propagate()
    ConflictAnalysis(domain, 3).from_propagation()
    domain.undo(0)
    assert domain.propagate() and domain.upper[2] == 6


def test_implications_forget_a_column_that_became_a_sum():
    rows = [([1, 1, 2, 3], -inf, 4), ([1, 1, -3, 2], -inf, 2), ([2, 2, 3, -1], 1, inf)]
    known = Implications(as_ints([6]), as_ints([1]), np.zeros(1))
    reduction = Reduction(binaries([-1, -1, -2, -3], rows), 1, bool, known)
    assert reduction.problem.n == 3 and not len(reduction.implications)


def test_implications_follow_their_variables_through_presolve():
    """The first variable is in no row."""
    rows = [([0, 1, 2, 3], -inf, 4), ([0, 1, -3, 2], -inf, 2), ([0, 2, 3, -1], 1, inf)]
    known = Implications(as_ints([6, 0]), as_ints([3, 5]), np.zeros(2))
    left = Reduction(binaries([1, -1, -2, -3], rows), 1, bool, known).implications
    assert (left.literal.tolist(), left.bound.tolist()) == ([4], [1])


def test_a_clique_cut_takes_in_a_literal_at_zero():
    table = CliqueTable(RowCliques(Inequalities(binaries([0] * 4, at_most_one(4)))).members)
    assert cuts_of(CliqueSeparator(table, 10**6), [0.5, 0.5, 0.5, 0.0]) == [([1] * 4, 1)]


@pytest.mark.parametrize(("literal", "bound", "cut"), [(0, 3, ([6, 1], 10)), (1, 2, ([-4, -1], -4))])
def test_an_implied_bound_cut(literal, bound, cut):
    domain = Domain(built([0, 0], [([1, 1], -inf, 20)], [0, 0], [1, 10], [0]))
    separator = ImpliedBoundSeparator(
        Implications(as_ints([literal]), as_ints([bound]), np.array([4.0])), domain
    )
    assert cuts_of(separator, [0.5, 1.0 if literal else 9.0]) == [cut]


def test_the_search_uses_a_variable_that_is_whole_only_at_an_optimum():
    """The longer of two machines' loads."""
    times = [13, 17, 19, 23, 29, 31, 37]
    rows = [([*times, -1], -inf, 0), ([*times, 1], sum(times), inf)]
    problem = built([0] * 7 + [1], rows, [0] * 8, [1] * 7 + [inf], range(7))
    assert Reduction(problem, 3, bool).is_implied.sum() == 1
    assert qpsolve.solve(problem).objective == pytest.approx(float(exact.optimum(problem)))
