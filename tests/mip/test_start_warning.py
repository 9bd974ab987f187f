import pytest

from qpsolve import Problem, solve


@pytest.mark.parametrize(("options", "clause"), [({}, ""), ({"Cutoff": 9}, " that beats the cutoff")])
def test_a_useless_start_is_blamed_on_the_cutoff_only_if_there_is_one(options, clause):
    problem = Problem([1, 2], [[1, 1]], row_lower=1, lower=0, upper=1, integers=[0, 1])
    result = solve(problem, options, start=[0, 0])
    assert result.warnings == [f"the start gives no feasible point{clause}, so it is not used"]
