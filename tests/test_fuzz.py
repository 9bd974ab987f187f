import itertools

import pytest

from tests import fuzz


@pytest.mark.parametrize("reader", fuzz.READERS)
def test_a_damaged_file_is_read_or_refused(reader):
    assert set(itertools.islice(fuzz.trials(reader, "input"), 400)) == {True, False}
