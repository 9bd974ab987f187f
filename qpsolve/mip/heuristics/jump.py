"""Feasibility jump: a local search on the weighted violations of the rows, which needs no LP.

A variable jumps to the value that minimizes the weighted violation, with the others held. Each step takes the
best jump among a sample from violated rows. Where none gains, the violated rows get more weight. A variable
may not turn back for a few steps. After each feasible point the objective's row asks for a better one.

Luteberget and Sartor (2023), Feasibility Jump: an LP-free Lagrangian MIP heuristic.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import floats
from qpsolve.linalg.chance import Chance
from qpsolve.linalg.heap import Heap
from qpsolve.mip.heuristics.point import Point

SAMPLED_ROWS = 2
SAMPLED_MOVES = 40  # from each row
SHORTEST_TABU = 1  # steps
TABU_SPREAD = 3
LEAST_IMPROVEMENT = 1e-4  # relative, where the objective has no step
WHOLE = 1e-9  # a distance this near an integer is one
SHORTEST_JUMP = 1e-9
FARTHEST_JUMP = 1e9  # beyond which the activities would lose their digits
IMPROVING_STAMINA = 3  # times the patience, after the first point; tiny gains could go on and on
STEP_WORK = 50
BREAKPOINT_WORK = 12


class FeasibilityJump:
    def __init__(self, point: Point, chance: Chance, objective_step: float) -> None:
        """Any better objective is better by `objective_step`, which may be 0."""
        n = len(point.x)
        self.point = point
        self.chance = chance
        self.objective_step = objective_step
        self.alarm = Alarm()
        longest = int(np.diff(point.columns.indptr).max(initial=0))
        self.breakpoints = Heap(2 * longest + 1)
        self.best = floats(n)

        self.boldness = 1.0  # the chance that a step at a local minimum moves all the same
        self.steps = 0
        self.tabu_until = np.zeros(2 * n, np.int64)  # a step; 2j is for variable j going down, 2j + 1 up

        # The best move of the present step
        self.variable = -1
        self.distance = 0.0  # with its sign
        self.gain = 0.0

    def search(self, limit: float, patience: cython.longlong, budget: cython.longlong) -> bool:
        """From the point, whose integers are whole. Return whether `best` is feasible, with cᵀx ≤ limit.

        It ends after `patience` work with neither a better point nor fewer violated rows than before.
        """
        with cython.nogil:
            found: bool = self.run(limit, patience, budget)
        return found

    def run(self, limit: float, patience: cython.longlong, budget: cython.longlong) -> bool:
        found: bool = False
        end = self.point.work + budget
        last_progress = told = self.point.work
        if not self.point.violations:
            self.point.one_opt()
        self.point.limit_objective(limit)
        fewest = self.point.violations
        while True:
            if not self.point.violations:
                if not found:
                    end = min(end, self.point.work + IMPROVING_STAMINA * patience)
                found = True
                if not self.keep_and_ask_for_better():
                    break
                last_progress = self.point.work
            elif self.point.violations < fewest and not found:
                fewest = self.point.violations
                last_progress = self.point.work
            if self.point.work >= min(end, last_progress + patience):
                break
            if self.alarm.rings(self.point.work - told):
                break
            told = self.point.work
            self.step()
        return found

    def keep_and_ask_for_better(self) -> bool:
        """False if there is no objective to improve."""
        self.point.one_opt()
        self.best[:] = self.point.x
        self.point.work += len(self.best) // 2
        i = self.point.objective_row
        value: float = self.point.activity[i]
        least: float = max(LEAST_IMPROVEMENT * abs(value), 4.0 * self.point.tolerance[i])
        self.point.limit_objective(value - max(0.5 * self.objective_step, least))
        return len(self.point.dearest_first) > 0 and self.point.violations > 0

    def step(self) -> None:
        self.steps += 1
        self.point.work += STEP_WORK
        self.variable = -1
        self.gain = -inf
        count = self.point.violations
        first = self.chance.below(count)
        for k in range(min(count, SAMPLED_ROWS)):
            self.sample(self.point.violated[(first + k) % count])
        if self.gain <= 0.0:
            for k in range(count):
                self.point.weight[self.point.violated[k]] += 1.0
            self.point.work += count
            self.variable = -1
            self.gain = -inf
            if self.chance.uniform() < self.boldness:
                self.sample(self.point.violated[self.chance.below(count)])
        j = self.variable
        if j >= 0:
            self.point.move(j, self.point.x[j] + self.distance)
            tenure = SHORTEST_TABU + self.chance.below(TABU_SPREAD)
            self.tabu_until[2 * j + (0 if self.distance > 0.0 else 1)] = self.steps + tenure

    def sample(self, i: cython.int) -> None:
        """Moves that help a violated row, from a random place in it."""
        first, last = self.point.rows.start[i], self.point.rows.start[i + 1]
        sign: float = -1.0 if self.point.activity[i] > self.point.row_upper[i] else 1.0
        e = first + self.chance.below(last - first)
        moves = 0
        for _ in range(last - first):
            e = e + 1 if e + 1 < last else first
            j = self.point.rows.index[e]
            direction: float = sign if self.point.rows.value[e] > 0.0 else -sign
            room: float = self.point.room(j, direction)
            self.point.work += 2
            if room < SHORTEST_JUMP or self.tabu_until[2 * j + (1 if direction > 0.0 else 0)] > self.steps:
                continue
            distance: float = room
            if room > 1.0 or not self.point.integer[j]:
                distance = min(room, self.jump(j, direction))
            if not SHORTEST_JUMP <= distance < FARTHEST_JUMP:
                continue
            gain: float = self.point.gain(j, direction * distance)
            if gain > self.gain:
                self.variable = j
                self.distance = direction * distance
                self.gain = gain
            moves += 1
            if moves == SAMPLED_MOVES:
                break

    def jump(self, j: cython.int, direction: float) -> float:
        """The distance to the first breakpoint after which the weighted violation no longer falls."""
        first, last = self.point.columns.start[j], self.point.columns.start[j + 1]
        slope: float = 0.0
        self.breakpoints.count = 0
        for e in range(first, last):
            i = self.point.columns.index[e]
            rate: float = direction * self.point.columns.value[e]
            if rate == 0.0:
                continue
            near: float = self.point.row_lower[i] if rate > 0.0 else self.point.row_upper[i]
            far: float = self.point.row_upper[i] if rate > 0.0 else self.point.row_lower[i]
            met: float = (near - self.point.activity[i]) / rate  # from here the row holds
            lost: float = (far - self.point.activity[i]) / rate  # and up to here
            if self.point.place[i] >= 0 and 0.0 < met < FARTHEST_JUMP:
                slope -= self.steepness(e)
                self.breakpoints.push(math.ceil(met - WHOLE) if self.point.integer[j] else met, e)
            if lost < (1.0 - WHOLE if self.point.integer[j] else SHORTEST_JUMP):
                slope += self.steepness(e)
            elif lost < FARTHEST_JUMP:
                self.breakpoints.push(math.floor(lost + WHOLE) if self.point.integer[j] else lost, e)
        self.point.work += BREAKPOINT_WORK * (last - first)
        distance: float = 0.0
        while self.breakpoints.count and (slope < 0.0 or distance == 0.0):
            distance = self.breakpoints.key[0]
            slope += self.steepness(self.breakpoints.pop())
        return distance

    def steepness(self, e: cython.int) -> float:
        """By how much an entry's row changes the slope at each of its breakpoints."""
        i = self.point.columns.index[e]
        return self.point.weight[i] * self.point.per_size[i] * abs(self.point.columns.value[e])
