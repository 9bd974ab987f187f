"""One reduction in each file, with the postsolve step that undoes it."""
