"""What the kernels take for zero, and for rounding."""

NOISE = 1e-14  # on a scaled problem, anything smaller is what rounding left of a zero
CANCELLED = 1e-100  # stands for a zero that is still listed, so that it is not listed twice
EPS = 2.0**-52  # the spacing of doubles at 1
DEFAULT_PIVOT_TOLERANCE = 1e-11  # of both simplex methods, until Pivot Tolerance is read
HARMLESS = 1e-9  # an error in a bound or a row that every tolerance of a search covers
LARGEST_INTEGRAL = 2.0**50  # up to here, doubles still tell an integer from its neighbours' halves
HUGE = 999_999_999.0  # a bound from here on is most likely written for none
ROW_ROUNDING = 2e-14  # of the terms of a row that can move: the violation that working precision leaves
FARTHEST_FIXING = 1e6  # steps from its bound, within which a reduced cost limits an integer
STEP_ROUNDING = 1e-6  # added to the number of those steps, so that rounding cannot lose one
