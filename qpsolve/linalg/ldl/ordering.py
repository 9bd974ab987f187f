"""Chooses the order of elimination: a quick one first, and more search where the factorizations repay it.

The quick order is by minimum fill, or by minimum degree where that is better. The search dissects a few
condensed forms of the graph, and orders each dissection twice: separator by separator, and with all
separators as one multisector.

Ashcraft and Liu (1998), Robust ordering of sparse matrices using multisection.
"""

from collections.abc import Iterator

import numpy as np

from qpsolve.linalg.arrays import Ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.ldl.amd import MinimumDegree, minimum_degree_order
from qpsolve.linalg.ldl.condensation import Condensation
from qpsolve.linalg.ldl.elimination_tree import EliminationTree

SMALL_GRAPH = 5000  # entries, below which nothing repays more than minimum degree
LONG_LISTS = 80  # above this average degree, the bound on a node's fill is too loose to choose by
SECOND_OPINION = 30  # minimum degree is tried too if the fill costs this × the work of minimum fill

# Condensing
MOST_GROWTH = 10  # of the entries, which protects memory
MOST_ENTRIES = 2**29  # so that the lists of minimum degree can be indexed
PASS_COST = 10  # of condensing, for each entry of the graph, in entries that minimum degree scans
CLIQUE_COST = 0.5  # and for each entry of the cliques
LEAST_ELIMINATED = 0.2  # share of the nodes, or the rounds would be many

# The work of forty factorizations with their solves, which is a usual run of the barrier method
FLOP_WORK = 0.8
FACTOR_ENTRY_WORK = 400

# The shares of that work which a search usually saves
FLOPS_SAVED = 0.4
FILL_SAVED = 0.15

# The work of searching one form of the graph
FIXED_WORK = 200_000
ENTRY_WORK = 160
NODE_WORK = 500
RETRY_SHARE = 0.9  # more, for each further try at the large separators

# From this ratio of the expected saving to that work: the forms to search, and the tries for each
EFFORTS = ((400.0, 3, 4), (100.0, 3, 2), (12.0, 2, 2), (5.0, 1, 2), (1.0, 1, 1))


def quick_ordering(graph: SparseMatrix, n: int = 0) -> EliminationTree:
    """In a KKT matrix, the first n nodes are the variables and the others the rows.

    This order tells the two apart by their degrees alone, and takes the shorter ones first.
    """
    if graph.nnz < SMALL_GRAPH:
        return EliminationTree(graph, minimum_degree_order(graph))
    form = condensed_for_speed(graph)
    if form.graph.nnz > LONG_LISTS * form.graph.columns:
        return form.ordered(by_fill=False)
    tree = form.ordered(by_fill=True)
    if work_of_fill(tree) > SECOND_OPINION * form.work:
        return min(tree, form.ordered(by_fill=False), key=work_of_factorizations)
    return tree


def price_of_search(quick: EliminationTree, n: int = 0) -> int:
    """The work that `best_ordering` is expected to take; 0 if it would not try anything."""
    forms, tries = effort(quick)
    return int(forms * work_of_one_form(quick.graph) * (1 + RETRY_SHARE * (tries - 1)))


def best_ordering(quick: EliminationTree, n: int = 0) -> EliminationTree:
    """The cheapest order found, which may be `quick` itself."""
    forms, tries = effort(quick)
    best = quick
    if forms:
        for form in forms_to_dissect(quick.graph, n)[:forms]:
            best = min(best, *form.by_dissection(tries), key=work_of_factorizations)
    return best


def work_of_factorizations(tree: EliminationTree) -> float:
    return FLOP_WORK * tree.flops + FACTOR_ENTRY_WORK * tree.entries


def work_of_fill(tree: EliminationTree, of_flops: float = 1.0, of_entries: float = 1.0) -> float:
    """These shares of what the factorizations spend on entries that the graph does not have."""
    fill = tree.entries - tree.graph.nnz / 2
    flops = tree.flops * fill / max(tree.entries, 1.0)
    return of_flops * FLOP_WORK * flops + of_entries * FACTOR_ENTRY_WORK * fill


def work_of_one_form(graph: SparseMatrix) -> int:
    return FIXED_WORK + ENTRY_WORK * graph.nnz + NODE_WORK * graph.columns


def effort(quick: EliminationTree) -> tuple[int, int]:
    """How many forms of the graph are worth dissecting, and with how many tries."""
    saving = work_of_fill(quick, FLOPS_SAVED, FILL_SAVED)
    for ratio, forms, tries in EFFORTS:
        if saving >= ratio * work_of_one_form(quick.graph):
            return forms, tries
    return 0, 0


class Form:
    """What is left of a graph after some rounds of condensation."""

    def __init__(self, graph: SparseMatrix) -> None:
        self.whole = graph
        self.graph = graph
        self.rounds: list[Condensation] = []
        self.work = 0  # of the latest ordering

    def condense(self, condensation: Condensation) -> bool:
        """Unless the graph would grow too much."""
        if condensation.most_entries() > min(MOST_GROWTH * self.whole.nnz, MOST_ENTRIES):
            return False
        self.graph = condensation.complement()
        self.rounds.append(condensation)
        return True

    def ordered(self, by_fill: bool, stage: Ints | None = None) -> EliminationTree:
        ordering = MinimumDegree(self.graph, by_fill, stage)
        order = ordering.run()
        self.work = ordering.work
        for condensation in reversed(self.rounds):
            order = condensation.expanded(order)
        return EliminationTree(self.whole, order)

    def by_dissection(self, tries: int) -> Iterator[EliminationTree]:
        from qpsolve.linalg.ldl.dissection import dissection_heights

        heights = dissection_heights(self.graph, tries)
        yield self.ordered(by_fill=True, stage=heights)
        if heights.max(initial=0) > 1:
            yield self.ordered(by_fill=True, stage=np.minimum(heights, 1))


def condensed_for_speed(graph: SparseMatrix) -> Form:
    """Condensed for as long as that is quicker than leaving the same nodes to minimum degree."""
    form = Form(graph)
    while True:
        step = Condensation(form.graph)
        pays = step.scans_saved > PASS_COST * form.graph.nnz + CLIQUE_COST * step.clique_entries
        if not (pays and step.eliminated > LEAST_ELIMINATED * form.graph.columns and form.condense(step)):
            return form


def forms_to_dissect(graph: SparseMatrix, n: int) -> list[Form]:
    """Without the shortest nodes and without the variables, the smaller first; the quick form is second."""
    forms = []
    for preferred in sorted({0, n}):
        form = Form(graph)
        if form.condense(Condensation(graph, preferred)):
            forms.append(form)
    forms.sort(key=lambda form: work_of_one_form(form.graph))
    forms.insert(1, condensed_for_speed(graph))
    return list({(form.graph.columns, form.graph.nnz): form for form in forms}.values())
