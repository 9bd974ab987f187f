from qpsolve.linalg.heap cimport Heap
from qpsolve.presolve.parallel cimport ParallelLines
from qpsolve.presolve.postsolve cimport PostsolveStack
from qpsolve.presolve.rules.fixed_columns cimport FixedColumns
from qpsolve.presolve.rules.free_columns cimport FreeColumns

cdef int AT_LOWER, AT_UPPER, HELD, LOWER_SIDE, UPPER_SIDE
cdef double SAME_PRICE, LARGEST_RATIO, HUGE, inf

cdef class ParallelColumns(ParallelLines):
    cdef FixedColumns fixer
    cdef FreeColumns substituter
    cdef Heap by_price
    cdef double[::1] multiple
    cdef int[::1] next_in_class, fate, dropped, is_first
    cdef readonly int[::1] is_merged
    cdef int[::1] members
    cdef int[::1] relaxed

    cdef void sweep(self) noexcept nogil
    cdef void find_classes(self) noexcept nogil
    cdef bint accepts(self, int k, int other) noexcept nogil
    cdef int list_class(self, int j, int start) noexcept nogil
    cdef double price(self, int j) noexcept nogil
    cdef bint is_same_price(self, int j, int k) noexcept nogil
    cdef double limit(self, int j, double direction) noexcept nogil
    cdef double anchor(self, int j) noexcept nogil
    cdef void find_dominated(self, int start, int end, int direction) noexcept nogil
    cdef int side_of(self, int j, double direction) noexcept nogil
    cdef bint is_unlimited(self, int j, double direction) noexcept nogil
    cdef void release(self, int j, double direction) noexcept nogil
    cdef void drop_bounds(self, int j) noexcept nogil
    cdef void fix(self, int j) noexcept nogil
    cdef bint can_merge(self, int j, int k) noexcept nogil
    cdef double finite_size(self, int j) noexcept nogil
    cdef double merged_bound(self, int j, int k, double sign) noexcept nogil
    cdef void merge(self, int j, int k) noexcept nogil
    cdef void undo(self) noexcept nogil
