cimport cython
from qpsolve.linalg.line_storage cimport LineStorage
from qpsolve.linalg.vector cimport WorkVector

cdef double NOISE, SWEEP_THRESHOLD, MEMORY
cdef int NONZERO_WORK
cdef unsigned long long DE_BRUIJN

@cython.final
cdef class Triangle(LineStorage):
    cdef int stage
    cdef int first, last
    cdef int empty_from
    cdef int[::1] row, position
    cdef double[::1] inverse_pivot
    cdef unsigned long long[::1] pending
    cdef int[::1] bit_number

    cdef void set_pivot(self, int position, int row, double pivot, int room) noexcept nogil
    cdef long long solve(self, WorkVector v) noexcept nogil
    cdef long long sweep(self, WorkVector v) noexcept nogil
    cdef long long follow_nonzeros(self, WorkVector v) noexcept nogil
