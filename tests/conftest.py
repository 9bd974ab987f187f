import os
from pathlib import Path

import pytest

import qpsolve

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Child processes must import the same build as the tests do.
os.environ["PYTHONPATH"] = str(Path(qpsolve.__file__).parents[1])
if os.environ.get("QPSOLVE_CHECKED") == "1":
    assert "checked" in Path(qpsolve.__file__).parts, "the bounds-checked build is not the one imported"


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    """Every test runs in its own empty folder."""
    monkeypatch.chdir(tmp_path)
