"""qpsolve behind the interfaces of CVXPY, PuLP, Pyomo and SciPy. Each module imports its own library."""

from qpsolve.adapters.common import SolverWarning

__all__ = ["SolverWarning"]
