"""Members of a group, beyond its generators.

Deep in the tree only those permutations act that agree with the decisions, and few generators do. Conjugates
g h g⁻¹ move as few variables as h does, but other ones. Where the group permutes the columns of a matrix (an
orbitope), the conjugates of one exchange of two columns are all such exchanges. Products fill a small group.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Ints, as_ints, ints
from qpsolve.mip.symmetry.partition import codes_of

MOVE_WORK = 4
MEMBER_WORK = 50
EFFORT = 40  # the work that a move's room may take to fill, since most of what is tried is known already
CODE_RANGE = 2**17  # sums of products of two codes stay exact


class Permutations:
    """Permutation g has the moves from `start[g]` up to `start[g + 1]`, each of a `point` to its `image`."""

    def __init__(self, n: int, generators: list[tuple[Ints, Ints]], room: int) -> None:
        """The generators and their inverses are kept whatever the room, which counts moves."""
        points = np.concatenate([moved for moved, _ in generators])
        capacity = max(room, 2 * len(points)) + n
        self.count = 0
        self.start = ints(capacity // 2 + 2)
        self.point = ints(capacity)
        self.image = ints(capacity)
        self.end = 0  # of the moves, with those of a permutation that is being written
        self.work = 0
        codes = codes_of(np.arange(1.0, 2 * n + 1)) % CODE_RANGE
        self.point_code, self.image_code = codes[:n], codes[n:]
        self.known: set[float] = set()  # hashes
        self.spread = np.arange(n, dtype=np.int32)  # the images under one generator
        self.is_written = ints(n)
        for moved, images in generators:
            self.add(moved, images)
            self.add(images, moved)

        # The generators that move each variable
        movers, points, _ = self.by_point()
        self.mover = movers
        self.first_mover = as_ints(np.searchsorted(points, np.arange(n + 1)))

    def by_point(self) -> tuple[Ints, Ints, Ints]:
        """The permutation, the point and the image of each move, in the order of point and permutation."""
        owners = np.repeat(np.arange(self.count), np.diff(np.asarray(self.start)[: self.count + 1]))
        order = np.argsort(np.asarray(self.point)[: self.end], kind="stable")
        return as_ints(owners[order]), np.asarray(self.point)[order], np.asarray(self.image)[order]

    def add(self, points: Ints, images: Ints) -> None:
        for k in range(len(points)):
            self.write(points[k], images[k])
        self.keep_if_new()

    def write(self, point: cython.int, image: cython.int) -> None:
        if point != image:
            self.point[self.end] = point
            self.image[self.end] = image
            self.end += 1

    def keep_if_new(self) -> None:
        first = self.start[self.count]
        key: float = 0.0
        for e in range(first, self.end):
            key += self.point_code[self.point[e]] * self.image_code[self.image[e]]
        self.work += MEMBER_WORK + MOVE_WORK * (self.end - first)
        if self.end == first or key in self.known:
            self.end = first
        else:
            self.known.add(key)
            self.count += 1
            self.start[self.count] = self.end

    def extend(self, room: cython.int, by_products: bool) -> None:
        """Combine each member, new ones too, with the generators that meet its first move."""
        enough = self.work + EFFORT * room
        h = 0
        while h < self.count:
            for side in range(2):
                j = self.image[self.start[h]] if side else self.point[self.start[h]]
                for k in range(self.first_mover[j], self.first_mover[j + 1]):
                    if self.end >= room or self.work > enough:
                        return
                    self.combine(self.mover[k], h, by_products)
            h += 1

    def combine(self, g: cython.int, h: cython.int, as_product: bool) -> None:
        for e in range(self.start[g], self.start[g + 1]):
            self.spread[self.point[e]] = self.image[e]
        for e in range(self.start[h], self.start[h + 1]):
            j = self.point[e]
            self.write(j if as_product else self.spread[j], self.spread[self.image[e]])
            self.is_written[j] = True
        for e in range(self.start[g], self.start[g + 1]):
            j = self.point[e]
            if as_product and not self.is_written[j]:
                self.write(j, self.image[e])
            self.spread[j] = j
        for e in range(self.start[h], self.start[h + 1]):
            self.is_written[self.point[e]] = False
        self.work += self.start[g + 1] - self.start[g]
        self.keep_if_new()
