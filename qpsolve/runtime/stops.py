"""Why a compiled loop returned to Python."""

GO_ON = 0  # it has used its share of work, and may be called again
OPTIMAL = 1
INFEASIBLE = 2
UNBOUNDED = 3
STEP_TOO_LARGE = 4
ITERATION_LIMIT = 5
SINGULAR = 6
STALLED = 7
TIME_LIMIT = 8
INTERRUPTED = 9
TOO_MANY_SUPERBASICS = 10
CUTOFF = 11
NODE_LIMIT = 12
SOLUTION_LIMIT = 13
DEPTH_LIMIT = 14
HALTED = 15

# Requests to the Python side, which then runs the loop again
FEASIBLE = 20
INACCURATE = 21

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
