"""Why a compiled loop returned to Python."""

GO_ON = 0  # it has used its share of work, and may be called again
OPTIMAL = 1
INFEASIBLE = 2
UNBOUNDED = 3
STEP_TOO_LARGE = 4  # OPTIMAL to here are the verdicts on a problem, and are tested as a range
ITERATION_LIMIT = 5
SINGULAR = 6
STALLED = 7
TIME_LIMIT = 8
INTERRUPTED = 9
TOO_MANY_SUPERBASICS = 10
CUTOFF = 11  # a dual method's bound has passed the value that it was asked to beat
NODE_LIMIT = 12
SOLUTION_LIMIT = 13
DEPTH_LIMIT = 14
HALTED = 15  # by the user's monitor

# Requests to the Python side, which then runs the loop again
FEASIBLE = 20  # a feasible point is reached, and another phase or method is to go on from it
INACCURATE = 21  # the basis or working set must be chosen and factorized anew
MORE_ROWS = 22  # a search must start again, with rows that its relaxation cannot take

# The status of each, with its finer `Solution.detail`
OUTCOMES = {
    OPTIMAL: ("optimal", ""),
    INFEASIBLE: ("infeasible", ""),
    UNBOUNDED: ("unbounded", ""),
    STEP_TOO_LARGE: ("unbounded", "step"),
    ITERATION_LIMIT: ("iteration_limit", ""),
    TOO_MANY_SUPERBASICS: ("superbasics_limit", ""),
    NODE_LIMIT: ("node_limit", ""),
    SOLUTION_LIMIT: ("solution_limit", ""),
    DEPTH_LIMIT: ("depth_limit", ""),
    HALTED: ("halted", ""),
    CUTOFF: ("cutoff", ""),
    SINGULAR: ("numerical_error", "singular_basis"),
    STALLED: ("numerical_error", "cycling"),
    TIME_LIMIT: ("time_limit", ""),
    INTERRUPTED: ("interrupted", ""),
}
