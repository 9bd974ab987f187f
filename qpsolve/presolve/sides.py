"""A set of an item's two bounds, as bits: those that were tightened, say, or those that a row implies."""

LOWER_SIDE = 1
UPPER_SIDE = 2
BOTH_SIDES = LOWER_SIDE | UPPER_SIDE
