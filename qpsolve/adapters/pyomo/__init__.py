"""Importing this registers `SolverFactory("qpsolve")`, in Pyomo's classic factory and in its new one."""

from pyomo.contrib.solver.common.factory import SolverFactory

from qpsolve.adapters.pyomo.classic import ClassicQPSOLVE
from qpsolve.adapters.pyomo.solver import QPSOLVE

__all__ = ["QPSOLVE"]

SolverFactory.register("qpsolve", doc="qpsolve, for LP, QP and their integer forms")(QPSOLVE, ClassicQPSOLVE)
