"""The rules by which a dive chooses an integer and its side."""

BY_LOCKS = 0  # the way that fewer rows object to
BY_LENGTH = 1  # against the cost, where that is least for each row
BY_PSEUDO_COST = 2
UPWARDS = 3  # the largest fraction, since a one decides more than a zero does
GUIDED = 4  # towards the incumbent

ALL = BY_LENGTH, BY_PSEUDO_COST, BY_LOCKS, UPWARDS, GUIDED  # in the order of their first turns
