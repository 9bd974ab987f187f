"""One round of the integer rules on a problem.

Parity, probing and clique merging keep every point. Of the two rules that keep only some optimum, at most one
acts in a round, since each could remove the point that the other relies on.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints
from qpsolve.linalg.clock import checkpoint_after
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip import parameters
from qpsolve.mip.domain.cliques import CliquePropagator, CliqueTable
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.domain.implications import Implications
from qpsolve.mip.presolve.dominance import Dominance
from qpsolve.mip.presolve.dual_substitution import substitute_by_locks
from qpsolve.mip.presolve.edits import Edits
from qpsolve.mip.presolve.inequalities import Inequalities, RowCliques
from qpsolve.mip.presolve.merging import CliqueMerger
from qpsolve.mip.presolve.parity import Parity
from qpsolve.mip.presolve.probing import Prober
from qpsolve.mip.presolve.strengthening import Strengthening
from qpsolve.mip.statistics import Statistics
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

LARGEST_IMPLIED_BOUND = 1e6  # on a continuous variable; a larger one would only spoil the scaling
SETUP_WORK = 100  # for each entry, and each implication


class Round:
    def __init__(self, problem: Problem, known: Implications, effort: float, statistics: Statistics) -> None:
        """The known implications are tidy. `effort` is a factor on every budget."""
        self.problem = problem
        self.implications = known
        self.effort = effort
        self.statistics = statistics
        self.entries = sparse(problem.A).nnz
        self.rows = Inequalities(problem)
        self.cliques = RowCliques(self.rows)
        self.table = self.clique_table()
        self.edits = Edits(problem)
        statistics["presolve"].add(0, SETUP_WORK * (self.entries + len(known)), 0)

    def clique_table(self) -> CliqueTable:
        return CliqueTable(self.cliques.members.beside(self.implications.as_cliques(self.problem)))

    def run(self, probes: Ints, has_all_rows: bool = True) -> Edits:
        """`probes` counts how often each variable has been probed."""
        parity = Parity(self.rows)
        if parity.equations:
            self.statistics["parity"].add(1, parity.work, parity.apply(self.edits))
        checkpoint_after(self.entries)
        self.probe(probes)
        for rule in [self.merge_cliques, self.apply_dual_rules] if has_all_rows else [self.merge_cliques]:
            if not self.edits.is_infeasible:
                checkpoint_after(self.entries)
                rule()
        return self.edits

    def probe(self, probes: Ints) -> None:
        """The variables that have waited longest come first, and among them the longest columns."""
        problem = self.problem
        known = self.implications
        effort = self.statistics["probing"]
        domain = domain_with(problem, known)
        room = parameters.FREE_IMPLICATIONS + parameters.IMPLICATIONS_PER_ENTRY * self.entries - len(known)
        strengthening = Strengthening(self.rows)
        prober = Prober(domain, self.table, max(room, 0), strengthening)
        budget, reward = self.probing_budget()
        most = int(self.effort * parameters.MOST_PROBING_WORK) - effort.work

        integers = problem.integers
        order = as_ints(
            integers[np.lexsort((-np.diff(sparse(problem.A).indptr)[integers], probes[integers]))]
        )
        prober.allow(budget, reward, most)
        probes[order[: prober.probe_variables(order)]] += 1
        prober.allow(int(parameters.PARTITION_PROBING_SHARE * budget), reward, most - domain.work)
        prober.probe_partitions(self.cliques.members, self.by_length(self.cliques.is_partition))
        effort.add(1, domain.work + self.table.work, prober.successes)
        if not domain.propagate():
            self.edits.is_infeasible = True
            return

        self.edits.lower = np.maximum(self.edits.lower, usable_bounds(domain, np.asarray(domain.lower), -1.0))
        self.edits.upper = np.minimum(self.edits.upper, usable_bounds(domain, np.asarray(domain.upper), 1.0))
        self.uncross(np.asarray(domain.integer) == 0)
        self.edits.substitute(*prober.substitutions())
        changed = np.flatnonzero(np.asarray(strengthening.is_changed))
        self.edits.rewrite(self.rows, changed, strengthening.rows.data, np.asarray(strengthening.limit))
        self.statistics["coefficient strengthening"].add(1, 0, len(changed))
        if len(found := prober.implications()):
            self.implications = (known + found).tidied(problem)
            self.table = self.clique_table()

    def probing_budget(self) -> tuple[int, int]:
        """With its reward, since a variable that goes saves its share of the whole search."""
        idle = max(parameters.PROBING_WORK * self.entries, parameters.SHORTEST_IDLE_PROBING)
        idle = min(idle, parameters.LONGEST_IDLE_PROBING)
        reward = min(
            parameters.PROBING_REWARD * self.entries / self.problem.n, parameters.LARGEST_PROBING_REWARD
        )
        return int(self.effort * idle), int(self.effort * reward)

    def uncross(self, is_continuous: Mask) -> None:
        """Bounds that the domain accepted can only have crossed by being tidied."""
        self.edits.lower[is_continuous] = np.minimum(self.edits.lower, self.problem.upper)[is_continuous]
        self.edits.upper[is_continuous] = np.maximum(self.edits.lower, self.edits.upper)[is_continuous]

    def by_length(self, is_chosen: Mask) -> Ints:
        """Those main cliques, from the shortest to the longest."""
        chosen = np.flatnonzero(is_chosen)
        return as_ints(chosen[np.argsort(self.rows.length[self.cliques.inequality[chosen]], kind="stable")])

    def budget(self, per_entry: int) -> tuple[int, int]:
        """With its reward."""
        return int(self.effort * per_entry * self.entries), int(self.effort * parameters.REMOVAL_REWARD)

    def merge_cliques(self) -> None:
        """A set-packing row with unequal weights is also rewritten as its clique, which is tighter."""
        rows = self.rows
        cliques = self.cliques
        table = self.table
        i = cliques.inequality
        if not cliques.is_packing.any():
            return
        is_tight = cliques.is_packing & (rows.sums(rows.weight != rows.slack[rows.owner]) == 0)[i]
        is_removable = cliques.is_packing & rows.is_one_sided[i]
        padding = np.zeros(table.members.columns - len(i), bool)
        merger = CliqueMerger(
            table, np.append(is_removable, padding), np.append(cliques.is_partition, padding)
        )
        began = table.work
        merger.merge(
            as_ints(self.by_length(is_tight | is_removable)[::-1]), *self.budget(parameters.MERGING_WORK)
        )
        is_removed = np.asarray(merger.is_removed)[: len(i)] != 0
        false = np.flatnonzero(np.asarray(merger.is_false))
        self.edits.fix(false ^ 1)
        self.edits.add_cliques(*merger.new_rows())

        is_loose = is_removable & ~is_tight & ~is_removed
        entries = np.flatnonzero(np.isin(rows.owner, i[is_loose]))
        self.edits.add_cliques(np.searchsorted(i[is_loose], rows.owner[entries]), rows.literal[entries])
        self.edits.is_dropped[rows.row[i[is_removed | is_loose]]] = True
        gone = int(is_removed.sum()) - merger.new_cliques + len(false)
        self.statistics["clique merging"].add(1, table.work - began, gone)

    def apply_dual_rules(self) -> None:
        problem = self.problem
        is_linear = np.ones(problem.n, bool)
        if problem.hessian is not None:
            is_linear = np.diff(sparse(problem.hessian).indptr) == 0
        if problem.switches is not None:
            is_linear &= ~problem.switches.involved(problem.n)
        substituted = substitute_by_locks(self.rows, is_linear, self.edits)
        self.statistics["dual substitution"].add(1, len(self.rows.a), substituted)
        if substituted:
            return
        dominance = Dominance(self.rows, self.table, is_linear & (self.edits.lower < self.edits.upper))
        dominated = dominance.dominated(*self.budget(parameters.DOMINANCE_WORK))
        self.edits.rule_out(dominated)
        self.statistics["dominated columns"].add(1, dominance.work, len(dominated))


def domain_with(problem: Problem, implications: Implications) -> Domain:
    domain = Domain(problem)
    if (switches := problem.switches) is not None:
        implications += Implications(switches.literal, switches.bound, switches.value)
    if len(implications):
        domain.cliques = CliquePropagator(domain, implications)
    return domain


def usable_bounds(domain: Domain, implied: Floats, sign: float) -> Floats:
    """Propagation errs outwards by a few units in the last place, which need not spoil a whole number."""
    whole = np.rint(np.nan_to_num(implied, posinf=0.0, neginf=0.0))
    tidy = np.where(np.abs(implied - whole) <= 8 * EPS * np.abs(whole), whole, implied)
    is_new = implied != np.asarray(domain.global_upper if sign > 0 else domain.global_lower)
    is_usable = (np.asarray(domain.integer) != 0) | (np.abs(implied) <= LARGEST_IMPLIED_BOUND)
    return np.where(is_new & is_usable, tidy, sign * np.inf)
