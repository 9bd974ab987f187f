"""Orbital fixing, for binaries and general integers alike.

Call the up child of each branching its left one. Of the images of a better point under the group, the search
need only keep one, x, whose way through the tree is the leftmost. Let x lie in the present node, and let
y_j = x_g(j) be another image. If y satisfies the up decisions before some position on the trail, it cannot
have left the node's path to the right, nor, by the choice of x, to the left. So y satisfies every change
before that position, and what the change says of variable j also holds for variable g(j).

Each permutation therefore repeats the trail on the images of its variables, and waits at an up decision
until that holds for the image. With all exchanges of two columns, this orders the columns of an orbitope
lexicographically, in the order that the branchings have given to its rows and columns.

The argument asks two things of the rest of the search. Every other reduction must keep all the better points
within the bounds that it starts from, so none may choose among equally good ones. And a decision counts only
if the tree also holds its other side, so nothing is done in dives and trials. Fixings below a decision are
UNEXPLAINED, which keeps conflicts true of all better points; those before any decision are true of them all.

Margot (2002), Pruning by isomorphism in branch-and-cut; Ostrowski, Linderoth, Rossi and Smriglio (2011),
Orbital branching; van Doornmalen and Hojny (2024), A unified framework for symmetry handling.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import as_ints, enlarged, ints
from qpsolve.mip.domain.propagator import Propagator
from qpsolve.mip.domain.sources import BRANCHING, IN_TREE, UNEXPLAINED
from qpsolve.mip.domain.trail import Trail
from qpsolve.mip.symmetry.permutations import Permutations

MOVE_WORK = 2
LOOKUP_WORK = 8


class OrbitalFixing(Propagator):
    def __init__(self, trail: Trail, permutations: Permutations) -> None:
        Propagator.__init__(self, trail)
        count = permutations.count

        # The moves of each variable, in the order of their permutations
        movers, points, images = permutations.by_point()
        self.start = as_ints(np.searchsorted(points, np.arange(trail.n + 1)))
        self.mover = movers
        self.image = images

        # By permutation
        self.obstacle = np.full(count, -1, np.int32)  # the position of the decision at which it waits, or -1
        self.awaited = np.full(count, -1, np.int32)  # the bound that must rise for it to go on

        # The changes to `obstacle`
        self.records = 0
        self.record_head = ints(count)  # the position that caused each
        self.record_mover = ints(count)
        self.record_obstacle = ints(count)  # as it was before

    def propagate(self) -> None:
        if self.head == self.trail.top:
            return
        decision = self.trail.decision[self.trail.top - 1]
        if decision >= 0 and self.trail.reason[decision] != IN_TREE:
            return
        while (
            self.head < self.trail.top
            and not self.trail.infeasible
            and self.trail.work <= self.trail.work_limit
        ):
            self.follow()
            self.head += 1

    def follow(self) -> None:
        """The change at `head`. Who waits where depends on no later change, so that it can be undone."""
        bound = self.trail.bound[self.head]
        first, end = self.start[bound >> 1], self.start[(bound >> 1) + 1]
        for e in range(first, end):
            g = self.mover[e]
            if self.obstacle[g] < 0:
                self.repeat(g, self.head, self.image[e])
            elif (
                self.awaited[g] == bound and self.trail.value[self.head] >= self.trail.value[self.obstacle[g]]
            ):
                self.resume(g)
        self.trail.work += MOVE_WORK * (end - first)

    def repeat(self, g: cython.int, position: cython.int, image: cython.int) -> None:
        bound = 2 * image + (self.trail.bound[position] & 1)
        value = self.trail.value[position]
        if bound & 1 or self.trail.source[position] != BRANCHING:
            self.trail.imply(bound, value, UNEXPLAINED, 0)
        elif not self.trail.holds(bound, value) or self.trail.first_position(bound, value) > self.head:
            self.set_obstacle(g, position)
            self.awaited[g] = bound

    def resume(self, g: cython.int) -> None:
        position = self.obstacle[g]
        self.set_obstacle(g, -1)
        while position < self.head and self.obstacle[g] < 0:
            position += 1
            j = self.trail.bound[position] >> 1
            image = self.image_of(g, j)
            if image != j:
                self.repeat(g, position, image)

    def image_of(self, g: cython.int, j: cython.int) -> int:
        low, high = self.start[j], self.start[j + 1]
        self.trail.work += LOOKUP_WORK
        while low < high:
            middle = (low + high) >> 1
            if self.mover[middle] == g:
                return self.image[middle]
            if self.mover[middle] < g:
                low = middle + 1
            else:
                high = middle
        return j

    def set_obstacle(self, g: cython.int, position: cython.int) -> None:
        if self.records == len(self.record_head):
            with cython.gil:
                self.grow()
        self.record_head[self.records] = self.head
        self.record_mover[self.records] = g
        self.record_obstacle[self.records] = self.obstacle[g]
        self.records += 1
        self.obstacle[g] = position

    def grow(self) -> None:
        room = 2 * self.records
        self.record_head = enlarged(self.record_head, room)
        self.record_mover = enlarged(self.record_mover, room)
        self.record_obstacle = enlarged(self.record_obstacle, room)

    def undo(self, top: cython.int) -> None:
        self.head = min(self.head, top)
        while self.records and self.record_head[self.records - 1] >= top:
            self.records -= 1
            g = self.record_mover[self.records]
            position = self.record_obstacle[self.records]
            self.obstacle[g] = position
            if position >= 0:
                self.awaited[g] = 2 * self.image_of(g, self.trail.bound[position] >> 1)
