"""The limits that several separators must agree on."""

LEAST_EFFICACY = 1e-5  # the distance by which a new or a pooled cut must cut the point off
LEAST_FRACTION = 0.0005  # nearer to a whole number, rounding errors in rhs could make the cut wrong
LARGEST_MULTIPLIER = 1e4  # of a row in a sum, and the inverse of the smallest
