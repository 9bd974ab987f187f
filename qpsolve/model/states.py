"""Where a variable or row stands. The first four are numbered as E04NKF's ISTATE."""

AT_LOWER = 0
AT_UPPER = 1
SUPERBASIC = 2  # off its bounds, and moved independently
BASIC = 3  # off its bounds
FIXED = 4  # held by equal bounds
HELD = 5  # held for now at a value between its bounds

LABELS = {"sparse": ("LL", "UL", "SBS", "BS", "EQ", "FR"), "dense": ("LL", "UL", "FR", "FR", "EQ", "TF")}


def state_named(label: str, backend: str) -> int | None:
    """FR means basic in a dense table and held in a sparse one; the other labels have one meaning."""
    if label == "FR":
        return BASIC if backend == "dense" else HELD
    named = {"LL": AT_LOWER, "UL": AT_UPPER, "SBS": SUPERBASIC, "BS": BASIC, "EQ": FIXED, "TF": HELD}
    return (named | {"++": BASIC, "--": BASIC}).get(label)
