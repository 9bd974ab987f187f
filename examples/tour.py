"""The shortest tour through some cities, by lazy rows:  python examples/tour.py [CITIES [SEED]]

There is a binary for each edge, and each city lies on two of the chosen edges. That still allows several
short loops in place of one tour. Ruling them all out would take a row for each set S of cities,

    the edges within S number at most |S| - 1,

which is far too many to write down. So `subtour_rows` gives only those that a proposed point violates
(Dantzig, Fulkerson and Johnson, 1954).
"""

import sys

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

import qpsolve


class Tour:
    def __init__(self, cities: np.ndarray) -> None:
        """Each row of `cities` holds the coordinates of one."""
        self.count = len(cities)
        self.tails, self.heads = np.triu_indices(self.count, 1)  # of each edge
        self.lengths = np.linalg.norm(cities[self.tails] - cities[self.heads], axis=1)

    def problem(self) -> qpsolve.Problem:
        edges = np.arange(len(self.lengths))
        ends = np.concatenate((self.tails, self.heads))
        degrees = coo_array((np.ones(len(ends)), (ends, np.tile(edges, 2))))
        return qpsolve.Problem(
            self.lengths, degrees, lower=0, upper=1, row_lower=2, row_upper=2, integers=edges
        )

    def subtour_rows(self, x: np.ndarray) -> tuple[np.ndarray, None, np.ndarray] | None:
        """None for a tour, and otherwise a row for each loop."""
        chosen = x > 0.5
        graph = coo_array((x[chosen], (self.tails[chosen], self.heads[chosen])), (self.count, self.count))
        loops, loop_of = connected_components(graph, directed=False)
        if loops == 1:
            return None
        sets = loop_of == np.arange(loops)[:, None]
        is_large = sets.sum(axis=1) > self.count / 2
        sets[is_large] = ~sets[is_large]  # the other cities give the same row, with fewer entries
        return sets[:, self.tails] & sets[:, self.heads], None, sets.sum(axis=1) - 1

    def order(self, x: np.ndarray) -> list[int]:
        """The cities of a tour, from city 0."""
        neighbours: list[set[int]] = [set() for _ in range(self.count)]
        for tail, head in zip(self.tails[x > 0.5].tolist(), self.heads[x > 0.5].tolist(), strict=True):
            neighbours[tail].add(head)
            neighbours[head].add(tail)
        order = [0]
        while len(order) < self.count:
            order.append(min(neighbours[order[-1]].difference(order[-2:])))
        return order


def random_tour(count: int = 50, seed: int = 0) -> Tour:
    return Tour(np.random.default_rng(seed).random((count, 2)))


if __name__ == "__main__":
    tour = random_tour(*map(int, sys.argv[1:3]))
    result = qpsolve.solve(tour.problem(), lazy=tour.subtour_rows)
    print(f"{result.status}: length {result.objective:.6f}, {result.nodes} nodes, {result.seconds:.2f} s")
    print(*tour.order(result.x))
