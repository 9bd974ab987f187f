"""What the sparse kernels take for zero."""

NOISE = 1e-14  # on a scaled problem, anything smaller is what rounding left of a zero
CANCELLED = 1e-100  # stands for a zero that is still listed, so that it is not listed twice
