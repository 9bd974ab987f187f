"""The bounds that can be substituted for a variable. The lowest bit of a kind is its side."""

LOWER = 0
UPPER = 1
VARIABLE_LOWER = 2
VARIABLE_UPPER = 3
KINDS = 4

ON_BOUND = 1e-6  # the distance within which a variable counts as on a bound, or as whole

# The rules that choose among them
NEAREST = 0
NEAREST_WITH_WHOLE_ROWS = 1  # which also takes the activity of a row of integers for an integer
COVERING = 2  # which reads the sum as a demand that inflows must cover, and forgets the outflows
