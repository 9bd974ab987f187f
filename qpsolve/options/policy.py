"""The choices that no option makes. Solvers read them from `Settings.policy`.

The defaults are qpsolve's own, for speed and the last digits. A routine that is asked for brings its
manual's instead; see `routines`.
"""

from typing import Literal, NamedTuple


class Policy(NamedTuple):
    # Options and input
    manual_options: bool = False  # the manual's defaults, and only the manual's options
    refuses_bad_bounds: bool = False  # crossed or infinite equal bounds are an input error with an IFAIL

    # The method
    presolves: bool = True
    primal_only: bool = False  # no other method is chosen, and none takes over within a backend
    scaling: Literal["equilibration", "geometric", "unrounded geometric"] = "equilibration"
    crashes_in_stages: bool = False  # under Crash Option 2, the equalities are satisfied first
    partial_pricing: bool = False  # with a tolerance relative to the multipliers, in place of steepest edge
    swaps_by_room: bool = False  # the superbasic that becomes basic is one that is far from its bounds
    artificial_start: bool = False  # the dense phase 1 begins with all of Z held by artificial constraints
    lssol_null_space: bool = False  # LSSOL's order of Z, and its length for a direction without curvature
    zero_limit_checks_input: Literal["", "feasibility", "optimality"] = ""  # the phase whose limit of 0 does
    plain_search: bool = False  # depth first from the start, with no cuts and no heuristics
    limits_only_own_steps: bool = False  # Infinite Step Size does not bind the solves that check a point

    # The answer
    polishes: bool = True  # goes on from an acceptable answer to one that holds to 1e-9
    clips_to_bounds: bool = True  # otherwise x is left where the Feasibility Tolerance lets it be
    always_tests_uniqueness: bool = False  # otherwise, on a large QP, only if that costs little

    # The printout
    logs_every_node: bool = False
    logs_largest_gradient: bool = False  # Norm rg is the largest scaled element, not the Euclidean norm
    prints_names: bool = True  # in the dense tables


AUTOMATIC = Policy()

# What the five manuals have in common
MANUAL = Policy(
    manual_options=True,
    refuses_bad_bounds=True,
    presolves=False,
    primal_only=True,
    scaling="geometric",
    crashes_in_stages=True,
    partial_pricing=True,
    swaps_by_room=True,
    artificial_start=True,
    polishes=False,
    clips_to_bounds=False,
    always_tests_uniqueness=True,
    prints_names=False,
)
