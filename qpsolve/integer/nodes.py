"""An open node is a bound, a packed basis, and a path of bound changes that it shares with its relatives."""

from __future__ import annotations

from typing import Any

import cython


class Change:
    def __init__(self, parent: Change | None, variable: cython.int, lower: float, upper: float) -> None:
        self.parent: Any = parent
        self.variable, self.lower, self.upper = variable, lower, upper
        self.length: int = 1 if parent is None else parent.length + 1


class Node:
    """The last change of its path is the branching, which moved its variable by `distance`."""

    def __init__(self, path: Change | None, depth: cython.int, bound: float, saved: Any) -> None:
        self.path: Any = path
        self.depth, self.bound, self.saved = depth, bound, saved
        self.parent_objective, self.distance, self.up = bound, 0.0, False
