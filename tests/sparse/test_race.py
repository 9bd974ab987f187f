"""The simplex method against the barrier, on one thread and on several."""

import threading

import numpy as np
import pytest
import scipy.sparse

from qpsolve import Problem, solve
from qpsolve.sparse import race, rival
from tests.support import assert_agrees_with_highs, planted_lp, printed, random_lp


def covering(n=900, m=600):
    rng = np.random.default_rng(0)
    A = scipy.sparse.random(m, n, 0.02, random_state=rng)
    return Problem(1 + rng.random(n), A, lower=0, row_lower=1 + rng.random(m))


@pytest.fixture
def early_turns(monkeypatch):
    """Prices at which a small problem is a race."""
    monkeypatch.setattr(race, "SHARE", 0.003)
    monkeypatch.setattr(race, "RUN_AHEAD_FROM", 0)


def test_an_easy_problem_never_wakes_the_barrier(monkeypatch):
    monkeypatch.delattr(rival, "Rival")
    problem, objective = planted_lp(0, 300, 200, 0.02)
    result = solve(problem, ["Threads 2"])
    assert result.method == "dual simplex" and result.objective == pytest.approx(objective)


def test_the_barrier_overtakes_with_one_printout_for_any_threads(early_turns):
    assert assert_agrees_with_highs(covering()).method == "barrier"
    runs = [
        printed(covering(), ["Nolist", f"Threads {threads}", "Print Level 20"]) for threads in (1, 2, 3, 0)
    ]
    result, text, _ = runs[0]
    assert text.index("Dual simplex") < text.index("Barrier method") < text.index("Crossover")
    for other in runs[1:]:
        assert other[1:] == runs[0][1:] and other[0].work == result.work
        assert np.array_equal(other[0].x, result.x)
    assert solve(covering()).iterations == result.iterations  # without a log too


def test_the_log_numbers_the_iterations_of_both(early_turns):
    lines = []
    result = solve(covering(), ["Threads 2"], progress=lines.append)
    numbers = [line.number for line in lines]
    assert numbers == sorted(numbers) and numbers[-1] == result.iterations


@pytest.mark.parametrize("threads", [1, 2])
def test_the_simplex_method_goes_on_after_the_barrier_fails(early_turns, monkeypatch, threads):
    monkeypatch.setattr("qpsolve.sparse.barrier.path_following.PATIENCE", 0)
    result, text, _ = printed(covering(), [f"Threads {threads}"])
    assert "goes on" in text and result.method == "dual simplex"
    assert result.objective == pytest.approx(solve(covering(), ["Method Primal"]).objective)


@pytest.mark.parametrize("threads", [1, 2])
def test_every_kind_of_verdict(monkeypatch, threads):
    monkeypatch.setattr(race, "SHARE", 1e-9)
    monkeypatch.setattr(race, "RUN_AHEAD_FROM", 0)
    options = [f"Threads {threads}", "Presolve No"]
    results = [assert_agrees_with_highs(random_lp(seed), options, backend="sparse") for seed in range(100)]
    seen = {(result.status, result.method) for result in results}
    assert {("optimal", "barrier"), ("infeasible", "barrier")} <= seen and "unbounded" in dict(seen)


@pytest.mark.parametrize("threads", [1, 2])
def test_an_iteration_limit_covers_both(early_turns, threads):
    limit = solve(covering()).iterations - 4
    result = solve(covering(), [f"Threads {threads}", f"Iteration Limit {limit}"])
    assert (result.status, result.iterations, result.method) == ("iteration_limit", limit, "barrier")


@pytest.mark.parametrize("threads", [1, 2])
def test_an_interruption_at_any_look_stops_both_and_asks_only_the_callers_thread(early_turns, threads):
    before = threading.active_count()
    for last in 1, 3, 5, 8, 12:
        askers = []

        def interrupted(askers=askers, last=last):
            askers.append(threading.current_thread())
            return len(askers) >= last

        result = solve(covering(), [f"Threads {threads}"], interrupted=interrupted)
        may_be_done = threads > 1 and last > 1  # how far the barrier has run ahead depends on the machine
        assert result.status == "interrupted" or (may_be_done and result.status == "optimal")
        assert set(askers) == {threading.current_thread()}
        assert threading.active_count() == before


def test_a_failure_in_the_second_thread_reaches_the_caller(early_turns, monkeypatch):
    monkeypatch.setattr(rival, "by_barrier", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        solve(covering(), ["Threads 2"])


@pytest.mark.parametrize("patience", [20, 0], ids=["overtaken", "going on"])
def test_the_iterations_of_both_count_while_sifting(early_turns, monkeypatch, patience):
    monkeypatch.setattr("qpsolve.sparse.barrier.path_following.PATIENCE", patience)
    monkeypatch.setattr(race, "SHARE", 0.02)
    lines = []
    result, text, _ = printed(covering(5200, 150), ["Presolve No"], progress=lines.append)
    assert text.index("Sifting.") < text.index("Barrier method") and ("goes on" in text) == (not patience)
    assert "on all the columns" not in text[: text.index("Barrier method")]
    numbers = [line.number for line in lines]
    assert numbers == sorted(numbers) and numbers[-1] == result.iterations


def test_threads_that_the_system_refuses_change_only_the_time(early_turns, monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    expected = printed(covering(), ["Nolist"])[1]
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert printed(covering(), ["Nolist", "Threads 4"])[1] == expected
