"""The choices that an MPS file leaves to its reader."""

from typing import NamedTuple

from qpsolve.text.errors import InputError, quoted

ALLOWED = {
    "mps_format": ("auto", "free", "fixed"),
    "objective_rhs": ("negate", "ignore", "add"),
    "marker_bounds": ("binary", "nonnegative"),
}


class Dialect(NamedTuple):
    """None takes the usual meaning, with a warning where the file makes it matter."""

    mps_format: str | None = None
    objective: str | None = None  # the name of the N row to optimize
    rhs: str | None = None  # these three name the set that counts in their section
    ranges: str | None = None
    bounds: str | None = None
    objective_rhs: str | None = None  # how an RHS on the objective row gives its constant
    marker_bounds: str | None = None  # of a marked integer that BOUNDS does not mention

    def check(self) -> None:
        for name, allowed in ALLOWED.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                raise InputError(f"{name} cannot be {quoted(str(value))}; choose from {', '.join(allowed)}")

    def refuse(self, reason: str, file: str = "") -> None:
        """Raise an error if any choice was made, since there is no MPS file for it."""
        for name, value in self._asdict().items():
            if value is not None:
                raise InputError(f"--{name.replace('_', '-')} is for MPS files, and {reason}", file)
