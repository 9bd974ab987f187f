"""The command line: one file for each command, all thin clients of the Python API."""

import os


def main() -> None:
    # One thread starts faster, and sums in the same order on every run. This must precede NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from qpsolve.cli.group import run

    run()
