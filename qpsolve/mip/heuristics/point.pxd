cimport cython
from libc cimport math
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.mip.domain.trail cimport Trail

cdef double TOLERANCE, WHOLE, FARTHEST_MOVE, VIOLATION_PRICE, inf
cdef int ENTRY_WORK

@cython.final
cdef class Point:
    cdef SparseMatrix columns, rows
    cdef int objective_row
    cdef readonly long long work

    # By variable
    cdef const double[::1] c
    cdef double[::1] lower, upper
    cdef int[::1] integer
    cdef readonly double[::1] x
    cdef int[::1] dearest_first

    # By row
    cdef double[::1] per_size
    cdef double[::1] tolerance
    cdef double[::1] row_lower, row_upper
    cdef double[::1] activity
    cdef double[::1] weight
    cdef int[::1] place

    cdef int[::1] violated
    cdef readonly int violations

    cpdef void load(self, const double[::1] x) noexcept nogil
    cdef void limit_objective(self, double limit) noexcept nogil
    cdef inline double penalty(self, int i, double activity) noexcept nogil
    cdef inline void classify(self, int i) noexcept nogil
    cdef double gain(self, int j, double step) noexcept nogil
    cdef void move(self, int j, double value) noexcept nogil
    cpdef void round(self) noexcept nogil
    cdef double room(self, int j, double direction) noexcept nogil
    cpdef void one_opt(self) noexcept nogil
