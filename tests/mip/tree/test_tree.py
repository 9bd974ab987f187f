"""The queue of nodes, strong branching, pseudo-costs, restarts, the gaps and the seed."""

import random

import numpy as np
import pytest

import qpsolve
from qpsolve.mip import parameters
from qpsolve.mip.tree.pseudocosts import Pseudocosts
from qpsolve.mip.tree.queue import NodeQueue
from tests.mip.parts import knapsacks, with_statistics
from tests.support import highs_answer, printed


def test_the_queue_gives_the_least_key_and_of_those_the_newest():
    chance, queue, held = random.Random(0), NodeQueue(50), {}
    for turn in range(2000):
        node = chance.randrange(50)
        if node in held:
            queue.remove(node)
            del held[node]
        else:
            held[node] = chance.randrange(8), -turn
            queue.push(node, held[node][0])
        assert queue.count == len(held) and (not held or queue.node[0] == min(held, key=held.get))


def test_pseudocosts_follow_their_variables_into_another_solve():
    old, new = Pseudocosts(3, 1.0), Pseudocosts(2, 1.0)
    for _ in range(10):
        old.note_gain(2, 0.5, 3.0)
        old.note_gain(0, -0.25, 1.0)
    new.inherit(old, np.array([2, 0]))
    assert (new.expected(0, True), new.expected(1, False)) == pytest.approx((6, 4))
    assert max(new.observations) < parameters.RELIABLE  # so that strong branching looks again


def test_strong_branching_closes_sides_and_the_monitoring_file_says_so():
    result, parts = with_statistics(knapsacks(1))
    calls, work, closed = parts["strong branching"]
    assert 0 < closed < calls and 0 < work < result.work and parts["tree"][0] >= result.nodes - 1
    assert " Part " not in printed(knapsacks(1))[1]


def test_a_restart_follows_when_the_cutoff_fixes_many_integers():
    """Most items are far too dear, but only a good point shows it."""
    small = knapsacks(2)
    rng = np.random.default_rng(0)
    A = np.hstack((small.A, rng.integers(1, 99, (4, 60))))
    problem = qpsolve.Problem(
        np.r_[small.c, -rng.integers(1, 9, 60)],
        A,
        lower=0,
        upper=1,
        row_upper=small.row_upper,
        integers=range(85),
    )
    result, parts = with_statistics(problem)
    assert parts["restarts"][0] and result.objective == pytest.approx(highs_answer(problem)[1])


def test_a_limit_of_one_node_lets_the_root_finish_after_a_restart():
    finished = 0
    for seed in range(6):
        problem = knapsacks(seed, n=40, m=1)
        free, parts = with_statistics(problem)
        limited = qpsolve.solve(problem, {"Node Limit": 1})
        assert limited.nodes <= 1 and limited.bound <= highs_answer(problem)[1] + 1e-6
        if free.nodes == 1 and "restarts" in parts:
            assert (limited.status, limited.objective) == ("optimal", free.objective)
            finished += 1
    assert finished
    unstarted = qpsolve.solve(problem, {"Node Limit": 0})
    assert (unstarted.status, unstarted.nodes) == ("node_limit", 0)


@pytest.mark.parametrize("routine", [None, "h02cef"])
def test_an_absolute_gap_ends_the_search_early_and_holds(routine):
    problem = knapsacks(3, 20)
    exact, best = qpsolve.solve(problem, routine=routine), highs_answer(problem)[1]
    result = qpsolve.solve(problem, ["Absolute Gap = 150"], routine=routine)
    assert result.status == "optimal" and result.nodes < exact.nodes and not result.warnings
    assert result.objective - 150 <= result.bound <= best + 1e-6 and best <= result.objective + 1e-6


def test_the_seed_varies_the_search_but_not_its_optimum():
    problem = knapsacks(4)
    results = [qpsolve.solve(problem, [f"Random Seed = {seed}"]) for seed in (1, 2, 3, 1)]
    assert [result.objective for result in results] == pytest.approx([highs_answer(problem)[1]] * 4)
    efforts = [result.work for result in results]
    assert efforts[0] == efforts[3] and len(set(efforts)) == 3 and not results[0].warnings


def test_a_bound_that_tolerances_leave_short_is_not_branched_on_for_ever():
    """The last integer costs nothing and has no upper bound, so each split has a child like its parent."""
    c = [1.255283614916225, 0.41055834647909606, -0.29085922095776695, 0.26585073183645225]
    c += [-0.33486110030020555, 2.195154200680947, -0.9861593960127939, 0.27112743317823895]
    c += [-1.5752995330756185, 1.1954891256161844, 1.7895886184378793, 1.7895886184378793, 0]
    first, last = [0, 13, 23, 4, 17, 3, 22, 8, 14], [9, 15, 17, 16, 5, 18, 18, 7, 9]
    A = [
        [*first, 1, 0, 0, 0],
        [*first, -1, 0, 0, 0],
        [16, 14, 13, 6, 6, 15, 0, 19, 4, 0, 0.5, -0.5, 0],
        [*last, 0, 0, 0, 0.5],
        [*last, 0, 0, 0, -0.5],
    ]
    problem = qpsolve.Problem(
        c,
        A,
        lower=0,
        upper=[2, 1, 2, 2, 2, 1, 1, 1, 2, 2.5, np.inf, np.inf, np.inf],
        row_lower=[52.5, -np.inf, 46.5, 57, -np.inf],
        row_upper=[np.inf, 52.5, 46.5, np.inf, 57],
        integers=[*range(9), 12],
    )
    result = qpsolve.solve(problem, ["Relative Gap 0", "Presolve No", "Node Limit 100"])
    assert result.status == "optimal" and result.objective == pytest.approx(
        c @ np.r_[0, 1, 0, 1, 0, 0, 0, 1, 2, 0.5, 0, 1, 2]
    )


@pytest.mark.parametrize("routine", [None, "h02cef"])
def test_a_limit_of_just_the_nodes_that_were_needed(routine):
    """With a gap, open nodes are left when the last one that is allowed has closed it."""
    for seed in range(4):
        problem, options = knapsacks(seed, n=15), ["Relative Gap 0.04"]
        needed = qpsolve.solve(problem, options, routine=routine).nodes
        for limit in range(max(needed - 2, 1), needed + 1):
            result = qpsolve.solve(problem, [*options, f"Node Limit {limit}"], routine=routine)
            assert result.nodes <= limit and (result.status == "optimal") == (result.gap <= 0.04)
        assert result.status == "optimal"
