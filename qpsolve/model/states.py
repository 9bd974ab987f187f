"""Where a variable or row stands, and what the routines call that."""

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask

AT_LOWER = 0
AT_UPPER = 1
SUPERBASIC = 2  # off its bounds, and moved independently
BASIC = 3  # off its bounds
FIXED = 4  # held by equal bounds
HELD = 5  # held for now at a value between its bounds
ABOVE = 6  # in place of a state, a dense table shows which bound is violated
BELOW = 7

# By backend, and then by state
LABELS = {
    "sparse": ("LL", "UL", "SBS", "BS", "EQ", "FR"),
    "dense": ("LL", "UL", "FR", "FR", "EQ", "TF", "++", "--"),
}
ISTATE = {"sparse": (0, 1, 2, 3, 0, 0), "dense": (1, 2, 0, 0, 3, 4)}


def state_named(label: str, backend: str) -> int | None:
    """FR means basic in a dense table and held in a sparse one; the other labels have one meaning."""
    if label == "FR":
        return BASIC if backend == "dense" else HELD
    named = {"LL": AT_LOWER, "UL": AT_UPPER, "SBS": SUPERBASIC, "BS": BASIC, "EQ": FIXED, "TF": HELD}
    return (named | {"++": BASIC, "--": BASIC}).get(label)


def dense_istate(states: Ints, below: Mask, above: Mask) -> Ints:
    return np.where(below, -2, np.where(above, -1, np.array(ISTATE["dense"])[states]))


def on_bound(states: Ints) -> Mask:
    return (states == AT_LOWER) | (states == AT_UPPER) | (states == FIXED)


def off_bounds(states: Ints) -> Mask:
    return (states == BASIC) | (states == SUPERBASIC)


def active_bounds(states: Ints, lower: Floats, upper: Floats) -> Floats:
    """Meaningful only where `on_bound`."""
    return np.where(states == AT_UPPER, upper, lower)


def has_its_bound(states: Ints, lower: Floats, upper: Floats) -> Mask:
    """Where the state names one side, and there is a bound on that side."""
    return ((states == AT_LOWER) & np.isfinite(lower)) | ((states == AT_UPPER) & np.isfinite(upper))


def optimal_signs(states: Ints) -> Floats:
    """The sign that a multiplier must have at a minimum, or 0 if either will do."""
    return (states == AT_LOWER) * 1.0 - (states == AT_UPPER)
