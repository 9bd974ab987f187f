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
PRESOLVE_PASSES = 12  # of the general rules, with a round of the integer rules between each two
SUB_MIP_PRESOLVE_PASSES = 2
SUB_MIP_PRESOLVE_EFFORT = 0.1  # a factor on the budgets and rewards below
PRESOLVE_PROGRESS = 0.02  # share of the rows or of the columns that a round must remove to earn another
PROBING_WORK = 200  # for each entry, in a round without any success
SHORTEST_IDLE_PROBING = 2_000_000  # the least and the most that this comes to
LONGEST_IDLE_PROBING = 60_000_000
PROBING_REWARD = 30_000  # for each entry of a mean column, with each variable that goes
LARGEST_PROBING_REWARD = 2_000_000
MOST_PROBING_WORK = 2_000_000_000  # in all rounds
PARTITION_PROBING_SHARE = 0.3  # of the budget for binaries, besides it
MERGING_WORK = 50  # for each entry, as is the next
DOMINANCE_WORK = 50
REMOVAL_REWARD = 5_000  # for both, with each row or column that goes
IMPLICATIONS_PER_LITERAL = 50  # that one probe may add
IMPLICATIONS_PER_ENTRY = 1  # that are kept, and FREE_IMPLICATIONS more
FREE_IMPLICATIONS = 10_000
CLIQUE_CUT_WORK = 100  # for each entry, in one round of cuts

# Symmetry
FREE_SYMMETRY_WORK = 5_000_000  # that detection may take
SYMMETRY_EDGE_WORK = 200  # besides, for each edge of the graph
SYMMETRY_SHARE = 0.2  # and of the root's work
CONJUGATE_MOVES = 64  # permutations that move a variable, on average, at which no more are made
MOST_MOVES = 1_000_000  # of all permutations together
PRODUCT_SHARE = 0.5  # of that room, up to which products are added to the conjugates
SYMMETRIC_SHARE = 0.5  # of the integers; if so many move, a restart drops the cuts, which would hide that

# Independent components
LEAST_IN_COMPONENTS = 8  # integers, for their removal to be worth a restart
COMPONENT_BATCH = 16  # integers, up to which tiny parts share a search
COMPONENT_WORK = 300_000_000  # that one part may take
COMPONENT_SHARE = 1.0  # besides, of the work so far

# Equations in integers
WIDE_RANGE = 100  # of an integer, beyond which its equations are tested for a whole solution
DIOPHANTINE_WORK = 3_000_000

# Switches
LARGEST_BIG_M = 1e5  # a switch that would need more stays out of the rows
SMALLEST_BIG_M = 1e-4  # and so does one that the tolerance of its row would blur
MOST_SWITCH_ROWS = 8  # for one bound of a variable; the members of a long set would swamp the LP with them
COPIED_DEMANDS = 10  # for each that a binary makes itself

# Restarts
MOST_RESTARTS = 6
RESTART_SHARE = 0.2  # of the integers, which must be fixed
EARLY_RESTART_SHARE = 0.6  # from which the root does not finish its cuts and heuristics first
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
BASIS_MEMORY = 512 * 2**20  # bytes for the bases of open nodes; later ones start from whatever is at hand

# Branching
RELIABLE = 4  # observed gains on each side, after which their mean is trusted
MOST_TRIALS = 40  # candidates for strong branching at a node
LOOKAHEAD = 8  # of them in a row without a better one
TRIAL_ITERATIONS = 100
TRIAL_SHARE = 0.4  # of all work, that strong branching may take
FREE_TRIAL_WORK = 3e7  # besides
SUB_MIP_TRIAL_EFFORT = 0.1  # a factor on both
LEAST_TRIAL_USE = 0.15  # another factor, if trials tell nothing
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
MOST_CUT_ROUNDS = 100
FEW_CUT_ROUNDS = 3  # in a sub-MIP, or with no objective
FLAT_CUT_ROUNDS = 20  # while the bound has never moved
STALL_ROUNDS = 4  # the last so many must add STALL_SHARE of the gain so far, or of the gap if that is less
STALL_SHARE = 0.01
STALL_SHARE_OF_GAP = 0.05  # in its place, after a restart
STALL_EXPENSE = 0.05  # and this much more, when the rounds have taken the work that the next two allow
ROOT_CUT_WORK = 500_000_000
ROOT_CUT_FACTOR = 10  # times the work before the cuts
SEPARATOR_WORK = 500_000  # for each separator in a round at the root
SEPARATOR_WORK_PER_ENTRY = 150
SEPARATOR_LP_SHARE = 0.5  # of the work of the last solve, if that is more
SUB_MIP_SEPARATOR_EFFORT = 0.25  # a factor on it
CUT_CANDIDATES = 3000  # in a round, and some for each row
ROUND_CUTS = 100  # that a round may add, and ROUND_CUTS_SHARE of the rows more
ROUND_CUTS_SHARE = 0.3
ROUND_ENTRIES = 1500  # likewise, with a share of the matrix
ROUND_ENTRIES_SHARE = 0.5
SPARSE_CUT = 100  # entries, and SPARSE_CUT_SHARE of the variables more
SPARSE_CUT_SHARE = 0.15
CUT_LENGTH_DISCOUNT = 0.2  # on the efficacy, for each entry
MOST_PARALLEL_CUTS = 0.95  # the cosine between two of one round
ROOT_CUT_AGE = 3  # solves for which a cut may be slack, before it leaves the LP
TREE_CUT_AGE = 200
CUT_POOL_AGE = 50  # searches of the pool that a cut outlasts unused
CUT_POOL_ENTRIES = 300_000  # beyond which cuts age faster
SPARE_CUTS = 15  # rows that the LP keeps for cuts in the tree, and a tenth of its own more
MOST_SPARE_CUTS = 150
SPARE_CUT_LENGTH = 50  # entries for each
NODE_CUTS = 30  # that a round in the tree may add
LONGEST_TREE_CUT = 30  # entries, and TREE_CUT_LENGTH_SHARE of the variables more
TREE_CUT_LENGTH_SHARE = 0.02
NODE_SEPARATOR_WORK = 200_000
NODE_SEPARATOR_WORK_PER_ENTRY = 20
TREE_CUT_SHARE = 0.15  # of the work, while a round closes TREE_CUT_GAIN of a node's gap; less in proportion
TREE_CUT_GAIN = 0.1
LEAST_TREE_CUT_SHARE = 0.01
REPEATING_NODES = 0.2  # the share of the open nodes that new cuts are taken to slow down
WORTHWHILE_NODE_GAIN = 0.05  # the share of a node's gap that its cuts must close, if they are to stay
WORTHWHILE_ROOT_GAIN = 0.15  # likewise for the root's, which are judged after CUT_REVIEW_NODES
CUT_REVIEW_NODES = 300
HARMLESS_CUT = 8  # entries, with which it stays anyway
MOST_PROPAGATED_CUTS = 1000
LONGEST_PROPAGATED_CUT = 100  # entries

# Rows that are kept beside the LP
KEPT_ROWS_AT_ONCE = 50  # that may enter it
KEPT_ROW_AGE = 50  # solves for which one may be slack, before it makes way for others
PATIENCE_WITHOUT_ROWS = 1.5  # times the work until a row was first missed, at which a tree starts again
LAZY_RESTART_NODES = 100  # after which new lazy rows earn a restart; four times as many for each earlier one
FREE_LAZY_ENTRIES = 5_000  # that a restart takes into its problem, and LAZY_ENTRIES_SHARE of its own more
LAZY_ENTRIES_SHARE = 1.0

# Completing a partial start
START_WORK = 500_000_000  # for each attempt, and so much for each entry more
START_WORK_PER_ENTRY = 2_000
START_NODES = 500

# Heuristics: their work, as a share of that of the rest of the search
LEAST_SHARE = 0.04
EARLY_SHARE = 0.15  # more, which fades while they find nothing
FAILURES_TO_HALVE = 8  # it
SHARE_PER_MERIT = 0.3  # more, for their recent gains
SHARE_IF_FLAT = 0.6  # more, which fades too, while only a better point can end the search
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

# The outer approximation of a Hessian
FEWEST_TANGENTS = 4  # rows for each square: three may bind, and one takes the next tangent
MOST_TANGENTS = 12
FREE_TANGENTS = 100  # rows for all squares together, and TANGENT_SHARE of the problem's more
TANGENT_SHARE = 0.2
FIRST_TANGENT_REACH = 16  # units of a square, within which its first tangents lie
# What they may leave missing, as shares of the way to the cutoff and of the squares; and the most rounds
TANGENTS_AT_THE_ROOT = 0.1, 5e-3, 50
TANGENTS_IN_THE_TREE = 0.7, 0.1, 30
TANGENTS_IN_HEURISTICS = 1.0, 0.1, 1
MISSING_IN_TRIALS = 0.25  # the share of what is missing that strong branching counts as gained
CHECK_SHARE = 0.1  # of the work, for whole points that are better only by the tangents

# The stages of a search with a Hessian
LEAST_STAGE_WORK = 10_000_000  # that any gets, besides what follows
FREE_ON_OFF_WORK = 2_000_000  # that the search for on-off variables may take
ON_OFF_WORK = 500  # besides, for each entry
LARGEST_FACTOR = 150_000  # entries, that the outer approximation takes as rows
TINY_QP = 300  # entries of A, below which QP nodes always come first
TIGHTENED_SHARE = 0.5  # of the quadratic variables, that must be on-off or integer to favour it
FEW_SQUARES = 0.1  # for each row; likewise
QP_WORK = 3000  # for each entry of its LP, that QP nodes may take first
QP_PATIENCE = 100  # a factor on that, if it would tighten little
PROMISING_GAIN = 0.25  # of the gap, that it must promise at the root if its factor is dense
PLAIN_WORK = 30_000_000  # before there are cuts and sub-MIPs
PLAIN_ROOTS = 5  # besides, times the work of the root
WELL_ON = 0.5  # of the root's gap; a tree that has closed so much gets WELL_ON_FACTOR times the work
WELL_ON_FACTOR = 4
FREE_FAILURES = 30  # nodes that the LP cannot settle, and FAILED_SHARE of all more, before QP nodes return
FAILED_SHARE = 0.2
FREE_OPINION_WORK = 50_000_000  # that second opinions may take beyond all other work, before they return too
LARGE_QP_ROOT = 1000  # variables and rows, from which the root of QP nodes gets presolve and the barrier

# Two-opt, with a Hessian
TWO_OPT_PASSES = 200  # over the rows and the Hessian, for each new incumbent
LONGEST_TWO_OPT = 50_000_000
