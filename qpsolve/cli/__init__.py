"""The command line: one file for each command, all thin clients of the Python API."""

import gc
import os

# Imports make many objects and no garbage, so looking for it often, and again at exit, only costs time.
ALLOCATIONS_PER_COLLECTION = 200_000


def main() -> None:
    # One thread starts faster, and sums in the same order on every run. This must precede NumPy's import.
    for name in "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS":
        os.environ.setdefault(name, "1")
    gc.set_threshold(ALLOCATIONS_PER_COLLECTION)
    from qpsolve.cli.group import run

    try:
        run()
    finally:
        gc.freeze()
