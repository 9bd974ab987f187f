"""Each heuristic by itself on a model built for it, and all of them at once against enumeration."""

import itertools
import math

import numpy as np
import pytest

import qpsolve
from qpsolve.mip import parameters
from qpsolve.mip.completion import Completion
from qpsolve.mip.heuristics import neighbourhoods, rules
from qpsolve.mip.heuristics.scheduler import Scheduler
from qpsolve.mip.root import Root
from qpsolve.runtime.stops import GO_ON, NODE_LIMIT
from tests import exact, extremes


class Bench:
    """Stops a search at its root, and hands the scheduler to a function."""

    def __init__(self, monkeypatch):
        self.monkeypatch = monkeypatch
        monkeypatch.setattr(parameters, "WORK_BEFORE_SUB_MIPS", 0)

    def run(self, problem, act, with_lp=True, start=None):
        """Return the incumbent's objective after it."""
        solve, values = Root.solve, []

        def at_root(root):
            if not root.context.is_main:
                return solve(root)
            scheduler = root.heuristics
            assert root.domain.make_global()
            if with_lp:
                assert root.resolve() == GO_ON
                scheduler.note_first_lp()
            if start is not None:
                assert root.context.offer(np.array(start, float))
                scheduler.kit.note_incumbent()
            top = root.domain.top
            act(scheduler)
            assert root.domain.top == top
            values.append(root.context.shared.incumbent.value)
            return NODE_LIMIT

        with self.monkeypatch.context() as patch:
            patch.setattr(Root, "solve", at_root)
            qpsolve.solve(problem, ["Presolve = No"], backend="sparse")
        return values[0]


@pytest.fixture
def bench(monkeypatch):
    return Bench(monkeypatch)


def binary(c, A, row_lower=None, row_upper=None):
    return qpsolve.Problem(
        c, A, lower=0, upper=1, row_lower=row_lower, row_upper=row_upper, integers=range(len(c))
    )


def bin_packing(bins):
    """Each bin is filled exactly by items of 5, 3 and 2, and there are as many bins as items."""
    sizes = np.tile([5.0, 3.0, 2.0], bins)
    count = len(sizes)
    packed = np.hstack((np.kron(np.eye(count), np.ones(count)), np.zeros((count, count))))
    filled = np.hstack((np.kron(sizes, np.eye(count)), -10 * np.eye(count)))
    c = np.r_[np.zeros(count**2), np.ones(count)]
    return binary(c, np.vstack((packed, filled)), np.repeat([1, -np.inf], count), np.repeat([1, 0], count))


def triangles(count):
    """Vertex cover. The LP takes half of each corner; the optimum, the two cheapest, at 4 + 5."""
    edges = np.kron(np.eye(count), 1 - np.eye(3))
    return binary(np.tile([4.0, 5.0, 6.0], count), edges, row_lower=1)


def queens(size):
    row, column = np.divmod(np.arange(size**2), size)
    lines = [key == k for key in (row, column, row + column, row - column) for k in np.unique(key)]
    lower = np.where(np.arange(len(lines)) < 2 * size, 1, -np.inf)
    return binary(np.zeros(size**2), np.array(lines, float), lower, 1)


def test_feasibility_jump_packs_bins_without_an_lp(bench):
    assert 8 <= bench.run(bin_packing(8), lambda s: s.call(s.jump), with_lp=False) <= 9


def test_a_general_integer_jumps_all_the_way(bench):
    """Steps of one would need far more work than it is given."""
    rows = {"row_lower": [3e6, 0], "row_upper": [3e6, np.inf]}
    problem = qpsolve.Problem([0, 0], [[1, 1], [1, -1]], lower=0, upper=1e7, integers=[0, 1], **rows)
    assert bench.run(problem, lambda s: s.call(s.jump), with_lp=False) == 0


def test_fix_and_propagate_gets_past_conflicts(bench):
    def act(scheduler):
        scheduler.call(scheduler.fixing)
        assert scheduler.context.node_lp.analysis.successes > 0
        assert "jump" not in vars(scheduler.kit)  # no local search had to help

    assert bench.run(queens(8), act, with_lp=False) == 0


def test_one_opt_drops_what_is_not_needed(bench):
    assert bench.run(triangles(5), lambda s: s.call(s.one_opt), False, np.ones(15)) == 45


def test_local_search_makes_exchanges_that_one_opt_cannot(bench):
    start = np.tile([0, 1, 1], 5)
    assert bench.run(triangles(5), lambda s: s.call(s.one_opt), False, start) == 55
    assert bench.run(triangles(5), lambda s: s.call(s.local_search), False, start) < 55


@pytest.mark.parametrize("name", ["shifting", "fixing", "pump"])
def test_a_fractional_point_is_made_whole(bench, name):
    assert bench.run(queens(7), lambda s: s.call(getattr(s, name))) == 0


@pytest.mark.parametrize("rule", range(len(rules.ALL)))
def test_each_dive_beats_the_worst_cover(bench, rule):
    assert 45 <= bench.run(triangles(5), lambda s: s.call(s.dives[rule]), start=np.ones(15)) <= 55


def test_a_dive_short_of_work_bounds_several_integers_at_a_time(bench):
    def act(scheduler):
        context, diver = scheduler.context, scheduler.kit.diver
        saved, began = context.node_lp.saved_basis(), context.work()
        assert diver.dive(rules.UPWARDS, 10**12, 0)
        one_at_a_time = context.work() - began
        context.node_lp.load_basis(saved)
        context.node_lp.solve()
        assert diver.dive(rules.UPWARDS, one_at_a_time // 2, 0)
        context.offer(np.array(diver.point))

    assert bench.run(triangles(100), act) <= 1100


def triangles_and_singles():
    """Four triangles, and twelve pairs from each of which the LP takes the cheaper. The optimum is 48."""
    A = np.zeros((24, 36))
    A[:12, :12], A[12:, 12:] = np.kron(np.eye(4), 1 - np.eye(3)), np.kron(np.eye(12), np.ones(2))
    return binary(np.r_[np.tile([4.0, 5.0, 6.0], 4), np.tile([1.0, 2.0], 12)], A, row_lower=1)


POOR = np.r_[np.tile([0, 1, 1], 4), np.tile([1, 0], 12)]  # its objective is 56


@pytest.mark.parametrize("name", ["rens", "rins", "priced"])
def test_a_neighbourhood_of_the_lp_holds_the_optimum(bench, name):
    assert bench.run(triangles_and_singles(), lambda s: s.call(getattr(s, name)), start=POOR) == 48


def test_mutation_frees_whole_triangles(bench):
    def act(scheduler):
        scheduler.call(neighbourhoods.Mutation(scheduler.kit))

    assert bench.run(triangles_and_singles(), act, start=POOR) < 56


def test_crossover_takes_the_best_of_two_points(bench):
    def act(scheduler):
        assert scheduler.context.offer(np.r_[np.tile([1.0, 1.0, 0.0], 3), POOR[9:]])
        scheduler.kit.note_incumbent()
        scheduler.call(neighbourhoods.Crossover(scheduler.kit))

    assert bench.run(triangles_and_singles(), act, start=np.r_[POOR[:9], 1, 1, 0, POOR[12:]]) == 48


def test_a_sub_mip_finishes_a_dive_that_was_cut_short(bench):
    def act(scheduler):
        assert not scheduler.kit.diver.dive(rules.UPWARDS, 1, 0)
        assert scheduler.context.best is None
        scheduler.call(scheduler.prefix)

    assert bench.run(queens(7), act) == 0


def test_a_large_problem_has_a_point_before_its_lp(monkeypatch):
    monkeypatch.setattr(Root, "resolve", lambda _: NODE_LIMIT)
    assert 20 <= qpsolve.solve(bin_packing(20)).objective <= 22


def test_work_goes_to_the_heuristic_that_gains(bench):
    def act(scheduler):
        scheduler.call(scheduler.local_search)
        scheduler.shifting.charge = scheduler.local_search.charge
        assert scheduler.priority(scheduler.local_search) > 2 * scheduler.priority(scheduler.shifting)
        share = scheduler.share()
        for _ in range(10):
            scheduler.call(scheduler.shifting)
        assert scheduler.share() < share

    bench.run(triangles(5), act, start=np.ones(15))


def test_no_optimum_is_lost_when_every_heuristic_runs(monkeypatch):
    """They share the domain, its conflicts and the LP with the tree."""
    calls = []

    def run_all(scheduler, resolve):
        scheduler.note_first_lp()
        calls.append(scheduler.context.is_main)
        return scheduler.at_root(scheduler.all, resolve, math.inf)

    monkeypatch.setattr(Scheduler, "before_cuts", run_all)
    monkeypatch.setattr(neighbourhoods, "FEWEST_FREE", 1)
    monkeypatch.setattr(parameters, "WORK_BEFORE_SUB_MIPS", 0)
    monkeypatch.setattr(parameters, "SIZE_FOR_EARLY_POINT", 0)
    for family, seed in itertools.product(extremes.WITH_INTEGERS, range(12)):
        problem, best = extremes.instance(family, seed)
        result = qpsolve.solve(problem, ["Presolve = No"])
        assert exact.fault(problem, best, result) is None, (family.__name__, seed)
    assert sum(calls) >= 20


def test_completion_gives_what_a_solve_from_scratch_does(monkeypatch):
    """Both where all variables are integers, and where an LP goes on from its last basis."""
    of, short_cuts = Completion.of, set()

    def compared(completion, fixed):
        cold_solves = completion.cold_solves
        solution, expected = of(completion, fixed), completion.solve(fixed)
        if solution.status == "optimal" and completion.cold_solves == cold_solves:
            short_cuts.add(completion.lp is None)
            assert np.allclose(solution.values, expected.values)
            if completion.lp is None:
                assert np.array_equal(solution.multipliers, expected.multipliers)
                assert np.array_equal(solution.states, expected.states)
        return solution

    monkeypatch.setattr(Completion, "of", compared)
    random = np.random.default_rng(1)
    A = random.integers(10, 99, (4, 30))
    c = -A.sum(axis=0) - 40 * random.random(30)
    for count in 30, 26:
        problem = qpsolve.Problem(c, A, lower=0, upper=1, row_upper=A.sum(axis=1) // 2, integers=range(count))
        qpsolve.solve(problem, ["Node Limit = 200"], backend="sparse")
    assert short_cuts == {True, False}
