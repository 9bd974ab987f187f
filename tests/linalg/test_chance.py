from qpsolve.linalg.chance import Chance


def test_it_is_the_minimal_standard_generator():
    """The C++ standard gives the 10,000th number of minstd_rand, whose first state is 1."""
    assert Chance(0, warm_up=9_999).draw() == 399_268_537
