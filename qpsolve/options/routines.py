"""The routines' table: all that a routine changes, but for its options' defaults, which are in `settings`.

Every solve has a routine: the one that was asked for, or else the nearest. Solvers, printouts and readers ask
it, or the policy in force, for a property or a part. They never branch on its name.
"""

from collections.abc import Mapping
from functools import cache
from typing import Literal, NamedTuple

from qpsolve.options.policy import MANUAL, Policy
from qpsolve.text.errors import InputError, quoted


class Routine(NamedTuple):
    name: str
    backend: str
    kinds: tuple[str, ...]  # of `Problem.kind`
    setter: str  # the library's routine for setting one option, which heads the echo
    ifail: Mapping[str, int]  # by status, or by the finer `Solution.detail`
    layout: Literal["linear", "quadratic", "least squares", "sparse", "integer"]  # see `report.printout`
    data_file: Literal["linear", "quadratic", "least squares", "sparse"]  # its items; see `formats.nag`
    data_titles: tuple[str, ...]  # how a data file's title begins: its own example's, and its option reader's
    policy: Policy  # in force only if the routine was asked for
    takes_integers: bool = False

    # The dense method
    factorizes_objective: bool = False  # at the outset: it must be convex; its rank and factor are reported
    always_minimum_sum: bool = False  # phase 1 goes on to the least sum of infeasibilities
    separates_phases: bool = False  # a QP's log announces its feasible point
    rank_on_squares: bool = False  # Rank Tolerance bears on the squares of R's diagonal
    one_limit_for: tuple[str, ...] = ()  # the kinds whose two phases share one iteration limit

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

E04MFF = Routine(
    name="e04mff",
    backend="dense",
    kinds=("FP", "LP"),
    setter="E04MHF",
    ifail=E04MFF_IFAIL,
    layout="linear",
    data_file="linear",
    data_titles=("E04MF", "E04MG"),
    policy=MANUAL,
    one_limit_for=("FP", "LP"),
)
E04NFF = Routine(
    name="e04nff",
    backend="dense",
    kinds=("FP", "LP", "QP"),
    setter="E04NHF",
    ifail=E04NFF_IFAIL,
    layout="quadratic",
    data_file="quadratic",
    data_titles=("E04NF", "E04NG"),
    policy=MANUAL._replace(zero_limit_checks_input="feasibility"),
    one_limit_for=("LP",),
    separates_phases=True,
    rank_on_squares=True,
)
E04NCF = Routine(
    name="e04ncf",
    backend="dense",
    kinds=("FP", "LP", "QP", "LS"),
    setter="E04NEF",
    ifail=E04NCF_IFAIL,
    layout="least squares",
    data_file="least squares",
    data_titles=("E04NC", "E04ND"),
    policy=MANUAL._replace(zero_limit_checks_input="optimality", lssol_null_space=True),
    factorizes_objective=True,
    always_minimum_sum=True,
)
E04NKF = Routine(
    name="e04nkf",
    backend="sparse",
    kinds=("FP", "LP", "QP", "LS"),
    setter="E04NMF",
    ifail=E04NKF_IFAIL,
    layout="sparse",
    data_file="sparse",
    data_titles=("E04NK", "E04NL"),
    policy=MANUAL._replace(scaling="unrounded geometric", logs_largest_gradient=True),
)
H02CEF = Routine(
    name="h02cef",
    backend="sparse",
    kinds=("FP", "LP", "QP", "LS"),
    setter="H02CGF",
    ifail=H02CEF_IFAIL,
    layout="integer",
    data_file="sparse",
    data_titles=("H02CE", "H02CF"),
    policy=MANUAL._replace(plain_search=True, limits_only_own_steps=True, logs_every_node=True),
    takes_integers=True,
)

ROUTINES = {routine.name: routine for routine in (E04MFF, E04NFF, E04NCF, E04NKF, H02CEF)}


@cache
def continuous_routines(backend: str, kind: str) -> list[Routine]:
    """Those that solve this kind of problem, the most specialized first."""
    return [
        routine
        for routine in ROUTINES.values()
        if routine.backend == backend and kind in routine.kinds and not routine.takes_integers
    ]


def routine_named(name: str) -> Routine:
    """The A versions, which differ only in being thread-safe, stand for their F routines."""
    key = name.strip().lower()
    key = key[:-1] + "f" if key.endswith("a") else key
    if key not in ROUTINES:
        raise InputError(f"unknown routine {quoted(name)}; choose from {', '.join(ROUTINES)}")
    return ROUTINES[key]
