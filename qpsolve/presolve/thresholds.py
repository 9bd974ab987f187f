"""What presolve takes for rounding, and how it counts its work."""

ROUNDING = 1e-13  # of the terms of a sum: what decimal data and earlier reductions may have left in it
CANCELLED_ENTRY = 10.0 * ROUNDING  # of an entry: an update that leaves no more than this removes it
CLEAR_VIOLATION = 1e-8  # of 1 + |bound|: a smaller violation is left to the solver to judge
ENTRY_WORK = 4  # counted for each visit to an item or to a linked entry
