"""What steers the default search. No value here can make an answer wrong; thresholds that could are with
their mathematics. Work is in counted units, of about 2 ns. A compiled module declares those it uses in its
.pxd.
"""

# The solve
SETUP_WORK = 2_000_000  # that building a solve is worth
TREE_SLICE = 5_000_000  # between the turns of heuristics and cuts
LARGE_ROOT = 20_000  # entries, from which the root LP gets presolve, scaling and the race of methods
FIRST_LOG_INTERVAL = 100_000_000  # between lines of the log
LONGEST_LOG_INTERVAL = 3_000_000_000

# Presolve
PRESOLVE_PASSES = 3
SUB_MIP_PRESOLVE_PASSES = 2
PROBING_WORK = 5_000_000

# Restarts
MOST_RESTARTS = 6
RESTART_SHARE = 0.2  # of the integers, which must be fixed
RESTART_PROGRESS = 0.3  # the share of the tree that may be closed, if it is to be thrown away
STUCK_NODES = 100  # with a flat bound, before a restart; doubled for each earlier one
STUCK_WORK = 1_000_000_000
FLAT_NODES = 20  # the bound is flat if so many nodes have closed no more than FLAT_SHARE of the gap
FLAT_SHARE = 1e-4

# The order of nodes
PLUNGE_REACH = 0.4  # of the way from the best bound to the cutoff, within which a plunge goes on
MOST_BACKTRACKS = 20  # in one plunge
BEST_BOUND_INTERVAL = 3  # one plunge in so many starts from the best bound, and the others by estimate
ESTIMATE_WEIGHT = 0.5  # of a node's estimate, beside its bound
BASIS_MEMORY = 256 * 2**20  # bytes for the bases of open nodes; later ones start from whatever is at hand

# Branching
RELIABLE = 4  # observed gains on each side, after which their mean is trusted
MOST_TRIALS = 40  # candidates for strong branching at a node
LOOKAHEAD = 8  # of them in a row without a better one
TRIAL_ITERATIONS = 100
TRIAL_SHARE = 0.4  # of all work, that strong branching may take
FREE_TRIAL_WORK = 3e7  # besides
SUB_MIP_TRIAL_EFFORT = 0.1  # a factor on both
CONFLICT_WEIGHT = 1e-2  # in the score, beside 1 for the pseudo-costs
INFERENCE_WEIGHT = 1e-4

# Conflict analysis
CONFLICT_SHARE = 0.15  # of all work, that it may take
MOST_CONFLICTS = 5000
LONGEST_CONFLICT = 15  # bounds, and CONFLICT_LENGTH_SHARE of the integers more
CONFLICT_LENGTH_SHARE = 0.1
CONFLICT_DECAY = 0.98  # of the scores that guide branching, with each conflict
MOST_LEARNED_ROWS = 200  # dual proofs
LONGEST_PROOF = 15  # entries, and PROOF_LENGTH_SHARE of the variables more
PROOF_LENGTH_SHARE = 0.1

# Cuts
MOST_CUT_ROUNDS = 60
SUB_MIP_CUT_ROUNDS = 4
MOST_PROPAGATED_CUTS = 1000
LONGEST_PROPAGATED_CUT = 100  # entries

# Heuristics: their work, as a share of that of the rest of the search
LEAST_SHARE = 0.04
EARLY_SHARE = 0.15  # more, which fades while they find nothing
FAILURES_TO_HALVE = 8  # it
SHARE_PER_MERIT = 0.3  # more, for their recent gains
SHARE_IF_FLAT = 0.6  # more, while only a better point can end the search
SHARE_IN_NEED = 1.5  # while there is no point
ROOT_SHARE = 0.4  # for sub-MIPs before the tree
COSTLY_LP = 100_000_000  # work of the root's first solve, from which sub-MIPs come before dives and cuts
ROOT_FAILURES = 4  # in a row, that end those
SIZE_FOR_EARLY_POINT = 10_000  # entries, variables and rows, from which a point is sought before the LP

# Heuristics: one call, in passes over the problem and as a share of the work so far
LONGEST_HEURISTIC = 1_000_000_000
JUMP_PATIENCE = 60  # passes without progress
JUMP_SHARE = 0.2  # while there is no point
CAUTIOUS_JUMP = 0.05  # the chance of a losing move in every other search, since each way suits other models
SHIFTING_PATIENCE = 10
JUMP_STAMINA = 15  # times its patience, for which a local search may go on in all
FIXING_PASSES = 150
FIXING_CONFLICTS = 50  # in one attempt
SEARCH_SHARE = 0.005  # for each of those
SEARCH_SHARE_IN_NEED = 0.02
DIVE_PASSES = 300  # besides the work of the root's first LP
DIVE_SHARE = 0.04
DIVE_SHARE_IN_NEED = 0.08
DEAD_ENDS = 3  # in one dive
DEAD_ENDS_IN_NEED = 20
PUMP_SHARE = 0.1

# Heuristics: sub-MIPs
WORK_BEFORE_SUB_MIPS = 12_000_000  # a search that is over sooner would not repay their setup
SUB_MIP_WORK = 8_000_000  # that one may take, besides that of the root's first LP and a share
SUB_MIP_SHARE = 0.2
SUB_MIP_NODES = 400  # and more as the tree grows
LONG_SUB_MIP = 300_000_000  # an allowance from which it has sub-MIPs of its own
NESTED_SHARE = 0.25  # of that allowance, for each
MOST_FREE = 0.7  # of the integers
LEAST_FIXED = 0.2  # of them, for a neighbourhood to be worth a search
NEIGHBOURHOOD_GROWTH = 1.5
PRICED_SHARE = 0.85  # of the integers with a reduced cost, that are fixed at first
MUTATION_SHARE = 0.2  # of the integers, that are left free at first
DIVE_FREE = 0.25  # of them, after a dive
POINTS_KEPT = 5  # for crossover
