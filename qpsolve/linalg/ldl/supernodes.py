"""The pattern of L in a sparse LDLᵀ, in supernodes: runs of columns that are stored with the same rows.

Supernode s has the columns first[s]..first[s + 1] and the sorted rows rows[row_start[s]:row_start[s + 1]],
its own columns among them. Its values are a column-major panel that starts at panel[s]. A few zeros are
stored where that makes a panel wider: Ashcraft and Grimes (1989), The influence of relaxed supernode
partitions on the multifrontal method.

The updates that each supernode receives are listed once, so that their order, and with it the rounding, is
the same however the work is shared among threads.
"""

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Ints, floats, ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.ldl.elimination_tree import EliminationTree

WIDEST_PANEL = 128  # columns: enough for the BLAS to reach its speed, and few enough to share among threads
NARROW = 16  # columns, up to which a panel gains most from being wider
ZEROS_IF_NARROW = 0.2  # the share of its entries that may be zeros
ZEROS_IF_WIDE = 0.05

# Counted work
ROW_WORK = 4  # for each row that is listed in a supernode
UPDATE_WORK = 12  # for each update or panel, however small
ENTRY_WORK = 0.4  # for each entry that it changes
PRODUCT_WORK = 0.03  # and each of its multiplications


class Supernodes:
    def __init__(self, tree: EliminationTree) -> None:
        n = tree.n
        self.n = n
        self.tree = tree
        self.alarm = Alarm()
        self.owner = ints(n)  # the supernode of each column

        # By supernode
        self.count = 0
        self.first = ints(n + 1)
        self.find_supernodes()
        self.row_start = np.zeros(self.count + 1, np.int64)
        self.panel = np.zeros(self.count + 1, np.int64)
        self.widest = 0
        self.tallest = 0
        self.measure_panels()
        self.rows = ints(self.row_start[self.count])
        cursor: cython.longlong[::1] = np.array(self.row_start)
        workspace: cython.int[::1] = np.full(n, -1, np.int32)
        with cython.nogil:
            self.list_rows(cursor, workspace)
        if self.alarm.has_rung:
            checkpoint()

        # The entries of the matrix that each panel starts from
        self.entry_start = ints(self.count + 1)
        self.entry = ints(tree.graph.nnz // 2)  # its number in the graph
        self.entry_place = ints(tree.graph.nnz // 2)  # and its place in the panel
        with cython.nogil:
            self.locate_entries(workspace)

        # The updates of supernode s are update_start[s]..update_start[s + 1].
        self.update_start = np.zeros(self.count + 2, np.int64)
        self.work_before = floats(self.count + 1)  # counted for all earlier supernodes, with their updates
        with cython.nogil:
            self.count_updates()
        self.source = ints(self.update_start[self.count + 1])  # the earlier supernode
        self.source_row = ints(self.update_start[self.count + 1])  # the first of its rows that lies in s
        with cython.nogil:
            self.list_updates()

    def find_supernodes(self) -> None:
        """Join runs of columns with equal rows while the zeros are few, and cut the result into panels."""
        begin = 0  # of the columns that are joined so far
        entries: float = 0.0  # their nonzeros, with the diagonal
        k = 0
        while k < self.n:
            end = self.end_of_run(k)
            width: float = end - k
            run_entries: float = width * (self.tree.column_count[end - 1] + (width + 1.0) / 2.0)
            if k and not (self.tree.parent[k - 1] == k and self.may_join(begin, end, entries + run_entries)):
                self.cut_into_panels(begin, k)
                begin = k
                entries = 0.0
            entries += run_entries
            k = end
        self.cut_into_panels(begin, self.n)
        self.first[self.count] = self.n

    def end_of_run(self, k: cython.int) -> int:
        k += 1
        while k < self.n and self.tree.parent[k - 1] == k:
            if self.tree.column_count[k - 1] != self.tree.column_count[k] + 1:
                break
            k += 1
        return k

    def may_join(self, begin: cython.int, end: cython.int, entries: float) -> bool:
        width: float = end - begin
        stored: float = width * (self.tree.column_count[end - 1] + (width + 1.0) / 2.0)
        return stored - entries <= (ZEROS_IF_NARROW if width <= NARROW else ZEROS_IF_WIDE) * stored

    def cut_into_panels(self, begin: cython.int, end: cython.int) -> None:
        """Of equal widths."""
        while begin < end:
            pieces = (end - begin + WIDEST_PANEL - 1) // WIDEST_PANEL
            width = (end - begin) // pieces
            self.first[self.count] = begin
            for k in range(begin, begin + width):
                self.owner[k] = self.count
            self.count += 1
            begin += width

    def measure_panels(self) -> None:
        for s in range(self.count):
            width = self.first[s + 1] - self.first[s]
            height: cython.longlong = width + self.tree.column_count[self.first[s + 1] - 1]
            self.row_start[s + 1] = self.row_start[s] + height
            self.panel[s + 1] = self.panel[s] + height * width
            self.widest = max(self.widest, width)
            self.tallest = max(self.tallest, height)

    def list_rows(self, cursor: Ints, mark: Ints) -> None:
        """Row k of L is the union of the paths from its entries up to k. `cursor` is each list's end."""
        for k in range(self.n):
            length = 0
            node = self.tree.order[k]
            s = self.owner[k]
            mark[s] = k
            self.rows[cursor[s]] = k
            cursor[s] += 1
            for e in range(self.tree.graph.start[node], self.tree.graph.start[node + 1]):
                j = self.tree.position[self.tree.graph.index[e]]
                while j < k and mark[self.owner[j]] != k:
                    s = self.owner[j]
                    mark[s] = k
                    self.rows[cursor[s]] = k
                    cursor[s] += 1
                    length += 1
                    j = self.tree.parent[self.first[s + 1] - 1]
            if self.alarm.rings(ROW_WORK * length):
                return

    def locate_entries(self, relative: Ints) -> None:
        count = 0
        for s in range(self.count):
            height = self.row_start[s + 1] - self.row_start[s]
            for place in range(height):
                relative[self.rows[self.row_start[s] + place]] = place
            for k in range(self.first[s], self.first[s + 1]):
                node = self.tree.order[k]
                for e in range(self.tree.graph.start[node], self.tree.graph.start[node + 1]):
                    i = self.tree.position[self.tree.graph.index[e]]
                    if i > k:
                        self.entry[count] = e
                        self.entry_place[count] = (k - self.first[s]) * height + relative[i]
                        count += 1
            self.entry_start[s + 1] = count

    def count_updates(self) -> None:
        """Leaves the beginning of s's list in update_start[s + 1], where `list_updates` advances it."""
        for d in range(self.count):
            width = self.first[d + 1] - self.first[d]
            entry_work: float = ENTRY_WORK + PRODUCT_WORK * width
            self.work_before[d + 1] += UPDATE_WORK + (self.panel[d + 1] - self.panel[d]) * (1.0 + entry_work)
            top = self.row_start[d] + width
            while top < self.row_start[d + 1]:
                s = self.owner[self.rows[top]]
                middle = self.end_of_block(d, top, s)
                self.update_start[s + 2] += 1
                self.work_before[s + 1] += UPDATE_WORK + entry_work * (self.row_start[d + 1] - top) * (
                    middle - top
                )
                top = middle
        for s in range(self.count):
            self.update_start[s + 2] += self.update_start[s + 1]
            self.work_before[s + 1] += self.work_before[s]

    def list_updates(self) -> None:
        for d in range(self.count):
            top = self.row_start[d] + self.first[d + 1] - self.first[d]
            while top < self.row_start[d + 1]:
                s = self.owner[self.rows[top]]
                self.source[self.update_start[s + 1]] = d
                self.source_row[self.update_start[s + 1]] = top - self.row_start[d]
                self.update_start[s + 1] += 1
                top = self.end_of_block(d, top, s)

    def end_of_block(self, d: cython.int, top: cython.longlong, s: cython.int) -> int:
        """Where the rows of d that are columns of s end. They begin at `top`."""
        top += 1
        while top < self.row_start[d + 1] and self.rows[top] < self.first[s + 1]:
            top += 1
        return top

    def subtree_starts(self) -> Ints:
        """The descendants of supernode s are the supernodes from this one up to s."""
        result = np.arange(self.count, dtype=np.int32)
        start: cython.int[::1] = result
        for s in range(self.count):
            above = self.tree.parent[self.first[s + 1] - 1]
            if above < self.n:
                start[self.owner[above]] = min(start[self.owner[above]], start[s])
        return result
