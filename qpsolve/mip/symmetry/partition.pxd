cimport cython
from qpsolve.linalg.heap cimport Heap

cdef long long TRACE_FACTOR, TRACE_MODULUS, EDGE_WORK, SORT_WORK

@cython.final
cdef class Partition:
    cdef int size
    cdef int[::1] start
    cdef int[::1] neighbour
    cdef double[::1] code
    cdef int[::1] vertex
    cdef int[::1] place
    cdef int[::1] cell
    cdef int[::1] end
    cdef long long trace
    cdef readonly long long work

    cdef int splits
    cdef int[::1] fragment
    cdef int[::1] parent
    cdef int singletons
    cdef int[::1] singleton

    cdef int waiting
    cdef int[::1] splitter
    cdef int[::1] is_waiting

    cdef int[::1] members
    cdef double[::1] weight
    cdef int[::1] touches
    cdef Heap touched_cells
    cdef Heap sorter

    cdef inline void enqueue(self, int cell) noexcept nogil
    cdef inline void move(self, int v, int place) noexcept nogil
    cdef void individualize(self, int v) noexcept nogil
    cdef void refine(self) noexcept nogil
    cdef inline void touch(self, int v, double code) noexcept nogil
    cdef void split(self, int cell) noexcept nogil
    cdef inline void note_fragment(self, int cell, int largest) noexcept nogil
    cdef inline void sort(self, int first, int end) noexcept nogil
    cdef void undo(self, int splits, int singletons) noexcept nogil
