"""Where a solve begins, as the user gives it."""

from typing import Any, NamedTuple


class Start(NamedTuple):
    """Values of the variables, with states where they are known.

    `istate` is the argument ISTATE of the routine that is asked for. `states` are those of
    `qpsolve.model.states`, as an earlier result has them. Either makes a warm start if it covers all
    n + m variables and rows. For the n variables alone they are E04NKF's cold-start hints: 0 or 1
    eligible for the basis, 2 superbasic, 3 preferred, 4 or 5 kept out.
    """

    x: Any = None
    states: Any = None
    multipliers: Any = None  # of an earlier result, in the problem's own sense
    istate: Any = None
    warnings: tuple[str, ...] = ()  # from reading its file
    is_left_out: Any = None  # by variable: its value in x only stands in for one that was not given
