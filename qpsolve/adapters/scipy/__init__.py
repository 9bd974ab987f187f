"""Four functions of `scipy.optimize`, with its arguments, defaults and result fields."""

from qpsolve.adapters.scipy.least_squares import lsq_linear, nnls
from qpsolve.adapters.scipy.linear import linprog, milp

__all__ = ["linprog", "lsq_linear", "milp", "nnls"]
