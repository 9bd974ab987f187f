"""Importing this registers `SolverFactory("qpsolve")`, in Pyomo's classic factory and in its new one."""

from qpsolve.adapters.pyomo.solver import QPSOLVE

__all__ = ["QPSOLVE"]
