"""Compile every module that has a .pxd beside it. QPSOLVE_CHECKED=1 turns bounds checks on."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CHECKED = os.environ.get("QPSOLVE_CHECKED") == "1"
BUILD = "build/checked" if CHECKED else "build/fast"
JOBS = os.cpu_count() or 1
SHARED_UTILITIES = "qpsolve._cython"

DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "cpow": True,
    "show_performance_hints": not CHECKED,
    "binding": False,
    "auto_pickle": False,
}
# Without contraction into fused multiply-adds, every processor takes the same pivots.
FLAGS = ["-O1" if CHECKED else "-O3", "-g0", "-fno-wrapv", "-fno-math-errno", "-ffp-contract=off"]


class ParallelBuild(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = JOBS
        self.build_lib = self.build_lib if not self.editable_mode else f"{BUILD}/lib"  # reuse what is built


def extension(name: str, source: str) -> Extension:
    return Extension(name, [source], extra_compile_args=[] if sys.platform == "win32" else FLAGS)


def compiled_modules() -> list[Extension]:
    stems = sorted(path.with_suffix("") for path in Path("qpsolve").rglob("*.pxd"))
    modules = [extension(".".join(stem.parts), f"{stem}.py") for stem in stems]
    Path(BUILD).mkdir(parents=True, exist_ok=True)
    return cythonize(
        [*modules, extension(SHARED_UTILITIES, f"{BUILD}/_cython.c")],
        build_dir=BUILD,
        compiler_directives=DIRECTIVES,
        shared_utility_qualified_name=SHARED_UTILITIES,
        nthreads=JOBS if sys.platform == "linux" else 0,
        quiet=True,
    )


setup(
    ext_modules=compiled_modules(),
    cmdclass={"build_ext": ParallelBuild},
    options={"build": {"build_base": BUILD, "build_lib": f"{BUILD}/lib"}},
)
