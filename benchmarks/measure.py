"""How times and memory are taken."""

import csv
import math
import multiprocessing
import os
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")

MOST_REPEATS, REPEAT_SECONDS = 5, 1.0
ANSWERS = ("optimal", "infeasible", "unbounded")


def fastest(run: Callable[[], T], seconds_of: Callable[[T], float]) -> T:
    """Repeat a short run and keep the fastest, since noise only ever adds time."""
    runs = [run()]
    while len(runs) < MOST_REPEATS and sum(map(seconds_of, runs)) < REPEAT_SECONDS:
        runs.append(run())
    return min(runs, key=seconds_of)


def shifted_mean(seconds: Iterable[float], shift: float) -> float:
    return float(np.exp(np.mean(np.log(np.array(list(seconds)) + shift))) - shift)


def peak_megabytes(process: int | None = None) -> float:
    """By default of this process. Linux's own count is preferred, as getrusage inherits the parent's peak."""
    status = Path(f"/proc/{process or 'self'}/status")
    if status.exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


def in_new_process(function: Callable[..., T], *arguments: Any) -> T:
    """With one thread, and a peak of memory that is its own."""
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def is_right(status: str, objective: float, file: Path) -> bool:
    """By the folder's expected.csv (file, status, objective) if it has one, or else by the solver's word."""
    table = file.parent / "expected.csv"
    for expected in csv.DictReader(table.read_text().splitlines() if table.exists() else []):
        if expected["file"] == file.name:
            return status == expected["status"] and (
                not expected["objective"]
                or math.isclose(objective, float(expected["objective"]), rel_tol=1e-6, abs_tol=1e-6)
            )
    return status in ANSWERS


def is_wrong(status: str, objective: float, file: Path) -> bool:
    return status in ANSWERS and not is_right(status, objective, file)


def problem_files(paths: Iterable[Path]) -> list[Path]:
    files = [file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])]
    return [file for file in files if {".mps", ".qps", ".lp"} & set(file.suffixes)]
