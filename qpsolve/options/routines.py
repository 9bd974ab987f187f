"""A routine is a row of this table: a backend, a set of defaults, a layout and IFAIL numbers."""

from collections.abc import Mapping
from typing import NamedTuple

from qpsolve.text.errors import InputError, quoted


class Routine(NamedTuple):
    name: str
    backend: str
    setter: str  # the library's routine for setting one option, which heads the echo
    ifail: Mapping[str, int]  # by status, or by the finer `Solution.detail`

    def input_error(self, cause: str, file: str) -> InputError:
        """For what the routine itself would refuse."""
        return InputError(f"{cause} ({self.name.upper()} IFAIL = {self.ifail['input']})", file)


BACKENDS = ("auto", "dense", "sparse")
SMALL = 100  # up to this n + m, a problem goes to the dense backend and its documented method

COMMON_IFAIL = {"optimal": 0, "feasible": 0, "weak": 1, "unbounded": 2, "infeasible": 3, "iteration_limit": 4}
E04MFF_IFAIL = COMMON_IFAIL | {"input": 6}
E04NFF_IFAIL = E04MFF_IFAIL | {"local_optimum": 0, "dead_point": 1, "superbasics_limit": 5}
E04NCF_IFAIL = E04MFF_IFAIL | {"cycling": 5, "nonconvex": 7}
E04NKF_IFAIL = COMMON_IFAIL | {
    "superbasics_limit": 5,
    "nonconvex": 6,
    "input": 7,
    "numerical_error": 8,
    "singular_basis": 11,
}
H02CEF_IFAIL = {
    "halted": -1,
    "optimal": 0,
    "feasible": 0,
    "input": 1,
    "integrality": 2,
    "cutoff": 2,
    "depth_limit": 3,
    "unbounded": 4,
    "infeasible": 5,
    "iteration_limit": 6,
    "superbasics_limit": 7,
    "nonconvex": 8,
    "numerical_error": 10,
    "singular_basis": 13,
}

ROUTINES = {
    routine.name: routine
    for routine in (
        Routine("e04mff", "dense", "E04MHF", E04MFF_IFAIL),
        Routine("e04nff", "dense", "E04NHF", E04NFF_IFAIL),
        Routine("e04ncf", "dense", "E04NEF", E04NCF_IFAIL),
        Routine("e04nkf", "sparse", "E04NMF", E04NKF_IFAIL),
        Routine("h02cef", "sparse", "H02CGF", H02CEF_IFAIL),
    )
}


def routine_named(name: str) -> Routine:
    """The A versions, which differ only in being thread-safe, stand for their F routines."""
    key = name.strip().lower()
    key = key[:-1] + "f" if key.endswith("a") else key
    if key not in ROUTINES:
        raise InputError(f"unknown routine {quoted(name)}; choose from {', '.join(ROUTINES)}")
    return ROUTINES[key]
