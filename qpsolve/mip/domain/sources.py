"""Where a change of a bound, or an infeasibility, came from."""

BRANCHING = 0  # a decision: of the tree, of a dive, or of probing
UNEXPLAINED = 1  # it holds below the decisions so far, but its reason is not kept
CROSSING = 2  # of an infeasibility: a variable's two bounds
ROWS = 3  # from here on, the propagators
CLIQUES = 4
CONFLICTS = 5
SYMMETRY = 6

IN_TREE = 1  # the reason of a decision whose other side the tree holds too
