"""Why the basis is due to be factorized: the Demand codes of the monitoring file."""

NOT_DUE = -1  # in the monitoring file, the factorization of (B S)ᵀ that chooses a basis
FIRST = 0
FREQUENCY = 1
GROWTH = 2  # the updates have come to cost more than new factors would
RESIDUAL = 10
INCONSISTENT = 11
