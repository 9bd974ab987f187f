import highspy
import pytest


@pytest.fixture(autouse=True)
def threads_of_highs():
    """HiGHS refuses a second number of threads in one process, and the libraries do not ask for ours."""
    highspy.Highs.resetGlobalScheduler(True)
    yield
    highspy.Highs.resetGlobalScheduler(True)
