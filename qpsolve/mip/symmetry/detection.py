"""The symmetry of a problem's formulation, as the automorphisms of a graph.

The graph has a vertex for each variable and each row, coloured by kind, cost and bounds, and an edge for each
entry of A and of the Hessian, weighted by it. Numbers are alike only if they are equal.

Pfetsch and Rehn (2019), A computational comparison of symmetry handling methods for mixed integer programs.
"""

import numpy as np

from qpsolve.linalg.arrays import Ints, as_ints, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip import parameters
from qpsolve.mip.context import Context
from qpsolve.mip.symmetry.automorphisms import AutomorphismSearch
from qpsolve.mip.symmetry.orbital_fixing import OrbitalFixing
from qpsolve.mip.symmetry.permutations import Permutations
from qpsolve.model.matrices import asymmetry, sparse
from qpsolve.model.problem import Problem

VERTEX_WORK = 100  # of colouring it
EDGE_WORK = 10  # of building the graph


def colours_of(problem: Problem) -> Ints:
    """The integers have the least ones."""
    kinds = np.repeat([1.0, 2.0], [problem.n, problem.m])
    kinds[problem.integers] = 0.0
    keys = np.array([problem.all_lower, problem.all_upper, np.pad(problem.c, (0, problem.m)), kinds])
    order = np.lexsort(keys)
    colours = ints(len(order))
    colours[order[1:]] = np.cumsum((keys[:, order[1:]] != keys[:, order[:-1]]).any(axis=0))
    return colours


def graph_of(problem: Problem) -> SparseMatrix:
    A, size = sparse(problem.A), problem.n + problem.m
    H = SparseMatrix.zeros(0, 0) if problem.hessian is None else sparse(problem.hessian)
    rows, columns = problem.n + A.indices, A.entry_columns()
    return SparseMatrix.from_entries(
        (size, size),
        np.concatenate((rows, columns, H.indices)),
        np.concatenate((columns, rows, H.entry_columns())),
        np.concatenate((A.data, A.data, H.data)),
    )


def find_generators(problem: Problem, work_limit: int) -> tuple[list[tuple[Ints, Ints]], int]:
    """Each as the integers that it moves and their images; and the work done."""
    colours, integers = colours_of(problem), len(problem.integers)
    work = VERTEX_WORK * len(colours)
    if colours[problem.integers].max(initial=-1) == integers - 1:  # no two are alike
        return [], work
    if problem.hessian is not None and asymmetry(problem.hessian, 0.0) is not None:
        return [], work
    graph = graph_of(problem)
    search = AutomorphismSearch(
        graph, colours, integers, work_limit + parameters.SYMMETRY_EDGE_WORK * graph.nnz
    )
    search.run()
    return search.generators, work + EDGE_WORK * graph.nnz + search.work()


def exploit_symmetry(context: Context) -> float:
    """Give the domain, which is at the root, its orbital fixing. Return the share of integers that move."""
    problem, domain = context.problem, context.domain
    work_limit = parameters.FREE_SYMMETRY_WORK + int(parameters.SYMMETRY_SHARE * context.work())
    generators, work = find_generators(context.reduction.narrow or problem, work_limit)
    moved = 0
    if generators:
        points, images = (np.concatenate(side) for side in zip(*generators, strict=True))
        moved = int(np.count_nonzero(np.bincount(points)))
        room = min(parameters.CONJUGATE_MOVES * moved, parameters.MOST_MOVES)
        permutations = Permutations(problem.n, generators, room)
        permutations.extend(room, False)
        permutations.extend(int(parameters.PRODUCT_SHARE * room), True)
        domain.symmetry = OrbitalFixing(domain, permutations)
        work += permutations.work
        # What the root has found holds for all better points, and so for whole orbits.
        lower, upper = np.asarray(domain.lower), np.asarray(domain.upper)
        domain.settle_all(as_ints(images), lower[points], upper[points])
    context.other_work += work
    context.shared.statistics["symmetry detection"].add(1, work, len(generators))
    return moved / max(len(problem.integers), 1)
