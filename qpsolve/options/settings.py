"""The options. This table drives the parser, the echo, the Parameters block and the reference page."""

import math

from qpsolve.options.declaration import Formula, Option, Range, Rule, above, at_least, between, switch
from qpsolve.options.policy import AUTOMATIC
from qpsolve.options.routines import Routine
from qpsolve.options.values import Choice, OptionValues
from qpsolve.text.numbers import LARGEST_INTEGER

EPS = 2.0**-53  # the manuals' machine precision
UNLIMITED = 99_999_999  # what the printout shows for a limit or a frequency that never applies
INFINITE_SIZE = 1e20  # the default from which a bound or a step counts as infinite

# The routines that a rule is for
INTEGER = ("h02cef",)
SPARSE = ("e04nkf", *INTEGER)
MFF = ("e04mff",)
NFF = ("e04nff",)
NCF = ("e04ncf",)
DENSE = MFF + NFF + NCF
EVERY = DENSE + SPARSE

NOT_BELOW_EPS = at_least(EPS, "eps")
EPS_TWO_THIRDS = Formula("eps^0.67", lambda s: EPS**0.67)
FIVE_PER_CONSTRAINT = Formula("max(50, 5(n + m))", lambda s: max(50, 5 * (s.sizes.n + s.sizes.m)))
EVERY_VARIABLE = Formula("n", lambda s: s.sizes.n)
ROOT_EPS = Formula("sqrt(eps)", lambda s: EPS**0.5)
HUNDRED_EPS = Formula("100 eps", lambda s: 100 * EPS)
BEYOND_EVERY_BOUND = Formula("max(bound size, 1e20)", lambda s: max(s.infinite_bound, INFINITE_SIZE))
YES_OR_NO = {"Yes": True, "No": False}
PROBLEM_TYPES = {
    **{name: name for name in ("FP", "LP", "QP1", "QP2", "QP3", "QP4", "LS1", "LS2", "LS3", "LS4")},
    "Feasible": "FP",
    "Linear": "LP",
    "QP": "QP2",
    "Quadratic": "QP2",
    "LS": "LS1",
    "LSQ": "LS1",
    "Least": "LS1",
}
WITH_LINEAR_TERM = ("LP", "QP2", "QP4", "LS2", "LS4")
NO_COUNT = Formula("none", lambda s: LARGEST_INTEGER)
NO_LIMIT = Formula("none", lambda s: UNLIMITED)


class Settings(OptionValues):
    """The value of every option for one solve."""

    # The problem
    maximize = switch(
        "The direction of optimization. It overrides the problem file's.",
        {EVERY: Rule(Formula("the file's, or Minimize", lambda s: s.sizes.maximize))},
        {"Minimize": False, "Maximize": True},
    )
    problem_type = Option[str](
        "Problem Type",
        PROBLEM_TYPES,
        "Which terms the objective has. Odd numbers have no linear term; 3 and 4 are upper trapezoidal.",
        {DENSE: Rule(Formula("that of the problem", lambda s: s.sizes.problem_type))},
    )
    hessian_rows = Option[int](
        "Hessian Rows",
        int,
        "Use only so many leading rows and columns of the Hessian, or rows of its factor.",
        {NFF: Rule(EVERY_VARIABLE, Range("[0, n]", lambda rows, s: 0 <= rows <= s.sizes.n))},
    )
    infinite_bound = Option[float](
        "Infinite Bound Size",
        float,
        "A bound of this size or more is no bound.",
        {EVERY: Rule(INFINITE_SIZE, above(0))},
    )
    infinite_step = Option[float](
        "Infinite Step Size",
        float,
        "A step that would change a variable by more than this means that the problem is unbounded.",
        {EVERY: Rule(BEYOND_EVERY_BOUND, above(0))},
    )

    # Accuracy
    feasibility_tolerance = Option[float](
        "Feasibility Tolerance",
        float,
        "The violation that a feasible point may have in each constraint, after any scaling.",
        {DENSE: Rule(ROOT_EPS, NOT_BELOW_EPS), SPARSE: Rule(1e-6, NOT_BELOW_EPS)},
    )
    optimality_tolerance = Option[float](
        "Optimality Tolerance",
        float,
        "How far a multiplier may have the wrong sign at an optimum.",
        {
            MFF: Rule(Formula("eps^0.8", lambda s: EPS**0.8), NOT_BELOW_EPS),
            NFF: Rule(ROOT_EPS, NOT_BELOW_EPS),
            SPARSE: Rule(1e-6, NOT_BELOW_EPS),
        },
    )
    rank_tolerance = Option[float](
        "Rank Tolerance",
        float,
        "Pivots below this fraction of the largest are left out of the first reduced Hessian, "
        "and of the rank.",
        {
            NFF + SPARSE: Rule(HUNDRED_EPS, above(0)),
            NCF: Rule(
                Formula(
                    "100 eps for QP1, LS1 and LS3, else 10 sqrt(eps)",
                    lambda s: 100 * EPS if s.problem_type in ("QP1", "LS1", "LS3") else 10 * EPS**0.5,
                ),
                above(0),
            ),
        },
    )
    minimum_sum = Option[bool](
        "Minimum Sum of Infeasibilities",
        YES_OR_NO,
        "Whether to go on to the least total violation once the problem is known to be infeasible.",
        {MFF + NFF: Rule(False)},
    )

    # Limits
    iteration_limit = Option[int](
        "Iteration Limit",
        int,
        "The most iterations; in E04NFF and E04NCF, those of the optimality phase; "
        "with integers, at each node.",
        {EVERY: Rule(FIVE_PER_CONSTRAINT, at_least(0), automatic=NO_LIMIT)},
        synonyms=("Iters", "Itns", "Iterations Limit", "Optimality Phase Iteration Limit"),
    )
    feasibility_phase_limit = Option[int](
        "Feasibility Phase Iteration Limit",
        int,
        "The most iterations of the feasibility phase.",
        {
            NFF + NCF: Rule(
                FIVE_PER_CONSTRAINT,
                at_least(0),
                automatic=Formula("Iteration Limit", lambda s: s.iteration_limit),
            )
        },
    )
    degrees_of_freedom = Option[int](
        "Maximum Degrees of Freedom",
        int,
        "The largest dimension of the reduced Hessian's factor.",
        {NFF: Rule(Formula("Hessian Rows", lambda s: s.hessian_rows), at_least(0))},
    )
    superbasics_limit = Option[int](
        "Superbasics Limit",
        int,
        "The most superbasic variables in a QP.",
        {
            SPARSE: Rule(
                Formula("min(nH + 1, n)", lambda s: min(s.sizes.hessian_columns + 1, s.sizes.n)),
                at_least(1),
                automatic=EVERY_VARIABLE,
            )
        },
    )
    time_limit = Option[float](
        "Time Limit",
        float,
        "Seconds after which the solve stops and keeps its current point.",
        {EVERY: Rule(Formula("none", lambda s: math.inf), at_least(0))},
    )

    # The start
    warm_start = switch(
        "Whether the states of the start define the first working set, or are only hints to the crash.",
        {EVERY: Rule(Formula("warm if the start has all states", lambda s: s.sizes.has_states))},
        {"Cold Start": False, "Warm Start": True},
    )
    crash_option = Option[int](
        "Crash Option",
        int,
        "The first basis: 0 all slacks, 1 triangular, 2 triangular on the equalities and then the rest.",
        {SPARSE: Rule(2, between(0, 2))},
    )
    crash_tolerance = Option[float](
        "Crash Tolerance",
        float,
        "Dense: constraints relatively this near their bounds start in the working set. "
        "Sparse: the crash ignores entries up to this fraction of the largest in their column.",
        {DENSE: Rule(0.01, between(0, 1)), SPARSE: Rule(0.1, between(0, 1, "[)"))},
    )

    # The method
    method = Option[str](
        "Method",
        {"Auto": "auto", "Primal": "primal", "Dual": "dual", "Sifting": "sifting", "Barrier": "barrier"},
        "The algorithm; see docs/methods.md.",
        {EVERY: Rule("auto")},
        automatic_only=True,
    )
    crossover = Option[bool](
        "Crossover",
        YES_OR_NO,
        "Whether the barrier's answer to an LP without integers is taken to a vertex.",
        {SPARSE: Rule(True)},
        automatic_only=True,
        since=(0, 2),
    )
    threads = Option[int](
        "Threads",
        int,
        "How many threads the solve may use; 0 is one for each core. It changes only the time.",
        {EVERY: Rule(1, at_least(0))},
        since=(0, 2),
    )
    presolve = Option[bool](
        "Presolve",
        YES_OR_NO,
        "Whether to remove rows and columns before a cold start, or before an integer search.",
        {SPARSE: Rule(True)},
        automatic_only=True,
    )
    scale_option = Option[int](
        "Scale Option",
        int,
        "0 no scaling, 1 rows and columns, 2 also by the size that the bounds suggest for the solution.",
        {SPARSE: Rule(2, between(0, 2), automatic=1)},
    )
    scale_tolerance = Option[float](
        "Scale Tolerance",
        float,
        "Scaling stops when a pass leaves the largest column ratio above this fraction of the last one.",
        {SPARSE: Rule(0.9, between(0, 1, "()"))},
    )
    partial_price = Option[int](
        "Partial Price",
        int,
        "Price an LP's columns in this many segments. Setting it selects E04NKF's own pricing.",
        {SPARSE: Rule(10, at_least(1), automatic=1)},
    )
    expand_frequency = Option[int](
        "Expand Frequency",
        int,
        "Iterations over which the working feasibility tolerance grows, against cycling. "
        "In E04NKF, 0 turns that off.",
        {MFF + NFF: Rule(5, at_least(1)), SPARSE: Rule(10_000, at_least(0))},
    )
    check_frequency = Option[int](
        "Check Frequency",
        int,
        "Iterations between tests that the point still satisfies its equations. In E04NKF, 0 for none.",
        {MFF + NFF: Rule(50, at_least(1)), SPARSE: Rule(60, at_least(0))},
    )
    factorization_frequency = Option[int](
        "Factorization Frequency",
        int,
        "The most basis changes between factorizations.",
        {SPARSE: Rule(100, at_least(1), automatic=2000)},
    )
    pivot_tolerance = Option[float](
        "Pivot Tolerance",
        float,
        "Elements of a search direction up to this size are never pivots.",
        {SPARSE: Rule(EPS_TWO_THIRDS, above(0))},
    )
    lu_factor_tolerance = Option[float](
        "LU Factor Tolerance",
        float,
        "The largest multiplier in L. Smaller is more stable, larger is sparser.",
        {SPARSE: Rule(100.0, at_least(1), automatic=10.0)},
    )
    lu_update_tolerance = Option[float](
        "LU Update Tolerance",
        float,
        "The basis is factorized afresh when an update needs a multiplier above 100,000 times this.",
        {SPARSE: Rule(10.0, at_least(1))},
    )
    lu_singularity_tolerance = Option[float](
        "LU Singularity Tolerance",
        float,
        "A column whose pivot is this small, or this fraction of its largest entry, gives way to a slack.",
        {SPARSE: Rule(EPS_TWO_THIRDS, above(0))},
    )

    # Integers
    branching_strategy = Option[int](
        "Branching Strategy",
        int,
        "Which child comes first: 0 down, 1 up, 2 the nearer, 3 at random.",
        {INTEGER: Rule(0, between(0, 3), automatic=Formula("by pseudo-costs", lambda s: 0))},
    )
    random_seed = Option[int](
        "Random Seed",
        int,
        "Varies the default search, and the sides of Branching Strategy 3.",
        {INTEGER: Rule(0, at_least(0))},
    )
    maximum_depth = Option[int](
        "Maximum Depth",
        int,
        "Nodes at this depth are not branched on.",
        {INTEGER: Rule(NO_COUNT, at_least(1))},
    )
    cutoff = Option[float](
        "Cutoff",
        float,
        "Only solutions with a better objective are sought.",
        {INTEGER: Rule(Formula("none", lambda s: math.inf))},
    )
    node_limit = Option[int]("Node Limit", int, "The most nodes.", {INTEGER: Rule(NO_COUNT, at_least(0))})
    solution_limit = Option[int](
        "Solution Limit",
        int,
        "Stop after so many improving solutions.",
        {INTEGER: Rule(NO_COUNT, at_least(1))},
    )
    relative_gap = Option[float](
        "Relative Gap",
        float,
        "A solution is optimal once |objective - bound| is at most this fraction of |objective|.",
        {INTEGER: Rule(0.0, at_least(0), automatic=1e-6)},
    )
    absolute_gap = Option[float](
        "Absolute Gap",
        float,
        "A solution is also optimal once |objective - bound| is at most this.",
        {INTEGER: Rule(0.0, at_least(0))},
        since=(0, 2),
    )
    keep_solutions = Option[int](
        "Keep Solutions",
        int,
        "The result lists so many of the best distinct integer points that were found.",
        {INTEGER: Rule(0, at_least(0))},
        since=(0, 2),
    )

    # Output
    print_level = Option[int](
        "Print Level",
        int,
        "0 nothing, 1 the final tables, 5 the log, 10 both; 20 and 30 add detail to the monitoring file.",
        {EVERY: Rule(10, at_least(0))},
    )
    monitoring_file = Option[int](
        "Monitoring File",
        int,
        "Write monitoring output to fort.N, or to standard output for 6. Negative for none.",
        {EVERY: Rule(-1)},
    )
    whole_hessian = Option[bool](
        "Hessian",
        YES_OR_NO,
        "Whether the result's factor is that of the Hessian itself, "
        "or of it turned to the final working set.",
        {NCF: Rule(False)},
    )
    echo = switch(
        "Whether the options that follow are echoed.", {EVERY: Rule(True)}, {"List": True, "Nolist": False}
    )
    defaults = switch(
        "Forget every option given so far.", {EVERY: Rule(Formula("", bool))}, {"Defaults": True}
    )

    @property
    def limits_the_step(self) -> bool:
        """Whether the user has said how far is too far. Otherwise a long step proves nothing."""
        return self.is_chosen(Settings.infinite_step) or self.is_chosen(Settings.infinite_bound)

    def iterations_left(self, spent: int) -> int | None:
        """Of a limit that the user has set."""
        return max(self.iteration_limit - spent, 0) if self.is_chosen(Settings.iteration_limit) else None

    def only_tolerances(self, routine: Routine, iteration_limit: int | None = None) -> "Settings":
        """For a solve on the side, by the fastest method and without the limits of this one."""
        kept = Settings.feasibility_tolerance, Settings.optimality_tolerance, Settings.infinite_step
        choices = {option: choice for option, choice in self.choices.items() if option in kept}
        if iteration_limit is not None:
            choices[Settings.iteration_limit] = Choice(iteration_limit)
        return Settings(routine, AUTOMATIC, self.sizes, choices)

    def beside_the_search(self) -> "Settings":
        """For the check of a point or a node. H02CEF's limit on a step is for its own iterations only."""
        choices = dict(self.only_tolerances(self.routine).choices)
        if self.is_chosen(Settings.infinite_bound):
            choices[Settings.infinite_bound] = Choice(self.infinite_bound)
        if self.policy.limits_only_own_steps and self.infinite_step < INFINITE_SIZE:
            del choices[Settings.infinite_step]
        return Settings(self.routine, AUTOMATIC, self.sizes, choices)


OPTIONS = [option for option in vars(Settings).values() if isinstance(option, Option)]
