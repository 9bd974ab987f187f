import os
from pathlib import Path

import pytest

from qpsolve import InputError
from qpsolve.text.output import check_writable, replacing


def test_a_failed_write_leaves_the_old_file_and_no_draft():
    Path("out").write_text("old")
    with pytest.raises(InputError, match="out: cannot write the file: No space"), replacing("out") as file:
        file.write("half")
        raise OSError(28, "No space left on device")
    assert Path("out").read_text() == "old"
    assert os.listdir() == ["out"]


def test_links_and_permissions_survive():
    Path("real").touch(0o600)
    Path("link").symlink_to("real")
    with replacing("link") as file:
        file.write("new")
    assert Path("link").is_symlink() and Path("real").read_text() == "new"
    assert Path("real").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(("path", "cause"), [(".", "is a folder"), ("absent/out", "does not exist")])
def test_unwritable_paths_are_found_early(path, cause):
    with pytest.raises(InputError, match=cause):
        check_writable(path)
