"""Why the basis is due to be factorized: the Demand codes of the monitoring file."""

NOT_DUE = -1  # in the monitoring file, the factorization of (B S)ᵀ that chooses a basis
FIRST = 0  # a basis was loaded
FREQUENCY = 1  # the updates have reached Factorization Frequency
GROWTH = 2  # the updates have come to cost more than new factors would
RESIDUAL = 10  # the point no longer satisfies the rows
INCONSISTENT = 11  # an update was unstable, or a pivot is in doubt
