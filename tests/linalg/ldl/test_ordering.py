import itertools
import shutil
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse
from scipy.sparse.csgraph import connected_components

from qpsolve.linalg.clock import Clock, Stopped
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.ldl.amd import MinimumDegree, minimum_degree_order
from qpsolve.linalg.ldl.condensation import Condensation
from qpsolve.linalg.ldl.dissection import dissection_heights
from qpsolve.linalg.ldl.elimination_tree import EliminationTree
from qpsolve.linalg.ldl.ordering import best_ordering, forms_to_dissect, price_of_search, quick_ordering
from tests.support import ROOT


def graph_of(pattern):
    upper = scipy.sparse.triu(abs(pattern) + abs(pattern.T), 1)
    both = scipy.sparse.coo_array(upper + upper.T)
    return SparseMatrix.from_entries(both.shape, both.row, both.col, both.data)


def pattern_of(graph):
    return scipy.sparse.csc_array((np.ones(graph.nnz), graph.indices, graph.indptr), graph.shape)


def grid(*sides):
    pattern = scipy.sparse.csr_array((1, 1))
    for side in sides:
        pattern = scipy.sparse.kronsum(pattern, scipy.sparse.eye(side, k=1))
    return graph_of(pattern)


def kkt(A):
    return graph_of(scipy.sparse.bmat([[None, A.T], [A, None]]))


def random_graph(seed, largest):
    """Sparse or dense, often in pieces, with a hub or with twins."""
    rng = np.random.default_rng(seed)
    n = rng.integers(1, largest)
    pattern = rng.random((n, n)) < rng.choice([0.5, 1.5, 4, 30]) / n
    pattern[0] |= seed % 3 == 0
    if seed % 4 == 0:
        pattern = np.kron(pattern | np.eye(n, dtype=bool), np.ones((2, 2)))
    return graph_of(scipy.sparse.csr_array(pattern.astype(float)))


def eliminated(graph, order):
    """The length of each column of L, and the pattern that is left."""
    pattern = graph.toarray() != 0
    counts = []
    for v in order:
        neighbours = np.flatnonzero(pattern[v])
        counts.append(len(neighbours))
        pattern[np.ix_(neighbours, neighbours)] = True
        pattern[neighbours, neighbours] = pattern[v] = pattern[:, v] = False
    return counts, pattern


def is_permutation(order, graph):
    return np.array_equal(np.sort(order), np.arange(graph.columns))


@pytest.mark.parametrize("seed", range(12))
def test_the_tree_counts_what_elimination_fills(seed):
    graph = random_graph(seed, 60)
    order = np.random.default_rng(seed).permutation(graph.columns)
    tree = EliminationTree(graph, order)
    counts = np.array(eliminated(graph, order)[0])
    assert list(tree.column_count) == eliminated(graph, tree.order)[0]
    assert (tree.entries, tree.flops) == (counts.sum(), counts @ (counts + 1))


@pytest.mark.parametrize("seed", range(12))
def test_condensation_leaves_the_graph_of_the_schur_complement(seed):
    graph = random_graph(seed, 60)
    condensation = Condensation(graph, seed % 2 * graph.columns // 2)
    complement = condensation.complement()
    gone, kept = np.split(condensation.expanded(np.arange(complement.columns)), [condensation.eliminated])
    expected = eliminated(graph, gone)[1][np.ix_(kept, kept)]
    assert len(gone) and complement.nnz == expected.sum()
    assert np.array_equal(pattern_of(complement).toarray(), expected)


def test_the_shorter_side_is_condensed_and_a_dense_column_is_kept():
    A = scipy.sparse.hstack([scipy.sparse.eye(40)] * 5 + [np.ones((40, 1))])
    for matrix in A, A.T:
        assert Condensation(kkt(matrix)).complement().shape == (41, 41)
        assert Condensation(kkt(matrix)).complement().nnz == 2 * 40


def test_many_short_columns_take_work_in_proportion_to_their_entries():
    graph = kkt(scipy.sparse.random(100, 10_000, 0.05, random_state=np.random.default_rng(0)))
    with Clock() as clock:
        tree = quick_ordering(graph, 10_000)
    assert is_permutation(tree.order, graph) and tree.entries <= graph.nnz / 2 + 100 * 99 / 2
    assert graph.nnz < clock.work < 30 * graph.nnz
    assert price_of_search(tree, 10_000) == 0 and best_ordering(tree, 10_000) is tree


@pytest.mark.parametrize("by_fill", [False, True])
def test_a_tree_has_no_fill_and_stages_are_kept(by_fill):
    parents = np.random.default_rng(0).integers(np.arange(1, 200))
    tree = graph_of(scipy.sparse.coo_array((np.ones(199), (np.arange(1, 200), parents)), (200, 200)))
    assert EliminationTree(tree, MinimumDegree(tree, by_fill).run()).entries == 199
    square, by_rows = grid(20, 20), np.arange(400, dtype=np.int32)
    banded = EliminationTree(square, by_rows).entries
    staged = EliminationTree(square, MinimumDegree(square, by_fill, by_rows).run()).entries
    free = EliminationTree(square, MinimumDegree(square, by_fill).run()).entries
    assert 2 * free < 1.1 * staged and 0.95 * banded < staged <= banded


@pytest.mark.parametrize("tries", [1, 2])
def test_the_first_separator_of_two_grids_is_the_node_that_joins_them(tries):
    pattern = scipy.sparse.block_diag([pattern_of(grid(20, 20))] * 2 + [np.zeros((1, 1))], "lil")
    pattern[800, [190, 191, 192, 590, 591, 592]] = 1
    heights = dissection_heights(graph_of(pattern), tries)
    assert list(np.flatnonzero(heights == heights.max())) == [800]
    leaves = pattern.tocsr()[heights == 0][:, heights == 0]
    assert np.bincount(connected_components(leaves, directed=False)[1]).max() <= 120 < leaves.shape[0]


def test_twins_stay_together_and_a_hub_goes_last():
    pattern = scipy.sparse.kron(pattern_of(grid(20, 20)) + scipy.sparse.eye(400), np.ones((2, 2)))
    heights = dissection_heights(
        graph_of(scipy.sparse.bmat([[pattern, np.ones((800, 1))], [None, [[0]]]])), 1
    )
    assert np.array_equal(heights[:800:2], heights[1::2]) and 0 < heights[:800].max() < heights[800]


@pytest.mark.parametrize("seed", range(24))
def test_every_form_of_any_graph_is_ordered(seed):
    graph = random_graph(seed, 500)
    for form in forms_to_dissect(graph, graph.columns // 2):
        for tree in [form.ordered(by_fill=False), *form.by_dissection(1 + seed % 2)]:
            assert is_permutation(tree.order, graph)


@pytest.mark.parametrize("n", [0, 1, 300])
def test_graphs_without_edges_and_with_all(n):
    for pattern in np.zeros((n, n)), 1.0 - np.eye(n):
        graph = SparseMatrix.from_dense(pattern)
        tree = quick_ordering(graph)
        assert is_permutation(tree.order, graph) and tree.entries == pattern.sum() / 2
        assert price_of_search(tree) == 0 and not dissection_heights(graph, 2).any()


def test_the_search_beats_minimum_degree_on_a_cube_repeatably_and_near_its_price():
    graph = grid(20, 20, 20)
    quick = quick_ordering(graph)
    with Clock() as clock:
        best = best_ordering(quick)
    assert is_permutation(best.order, graph) and best.flops < quick.flops
    assert best.flops < 0.6 * EliminationTree(graph, minimum_degree_order(graph)).flops
    assert 1 / 3 < clock.work / price_of_search(quick) < 3
    assert np.array_equal(best.order, best_ordering(quick).order)


def test_dissection_stops_at_the_first_look_that_says_so():
    looks = itertools.count(1)
    with pytest.raises(Stopped), Clock(lambda: next(looks) >= 2) as clock:
        dissection_heights(grid(300, 300), 4)
    assert clock.work < 30_000_000


def test_the_source_alone_finds_the_same_orders(tmp_path):
    script = """
import numpy as np
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.ldl.ordering import forms_to_dissect

path = np.eye(13, k=1) + np.eye(13, k=-1)
graph = SparseMatrix.from_dense(np.kron(path, np.eye(13)) + np.kron(np.eye(13), path))
for form in forms_to_dissect(graph, 0):
    print([np.asarray(tree.order).tolist() for tree in form.by_dissection(2)])
"""
    shutil.copytree(ROOT / "qpsolve", tmp_path / "qpsolve", ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    command = [sys.executable, "-W", "error", "-c", script]
    compiled, uncompiled = (subprocess.check_output(command, cwd=folder) for folder in (ROOT, tmp_path))
    assert compiled == uncompiled and compiled.count(b"\n") == 2
