cimport cython
from qpsolve.presolve.matrix cimport PresolveMatrix

cdef int AT_LOWER, AT_UPPER, BASIC, FIXED, LOWER_SIDE, UPPER_SIDE

@cython.final
cdef class PostsolveStack:
    cdef PresolveMatrix matrix
    cdef int[::1] index
    cdef double[::1] value
    cdef readonly int top
    cdef double popped_value
    cdef public double cost_weight
    cdef public bint has_basis
    cdef readonly double[::1] x, multiplier
    cdef readonly int[::1] state

    cdef void push(self, int index, double value) noexcept nogil
    cdef int pop(self) noexcept nogil
    cdef void push_row(self, int i, int skipped) noexcept nogil
    cdef void push_column(self, int j, int skipped) noexcept nogil
    cdef double pop_dot(self, double[::1] vector) noexcept nogil
    cdef int side(self, int k) noexcept nogil
    cdef bint transfer_bound(self, int holder, int tightened_sides, int owner, double ratio) noexcept nogil

cdef class Rule:
    cdef PresolveMatrix matrix
    cdef PostsolveStack stack
    cdef int n, number
    cdef readonly int applied

    cdef void sweep(self) noexcept nogil
    cdef void undo(self) noexcept nogil
    cdef void end_record(self) noexcept nogil
