"""The reductions that only integers allow, around the general rules of `qpsolve.presolve`."""
