cimport cython
from libc cimport math
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.mip.cuts.combination cimport Combination
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.basis.matrix cimport ConstraintMatrix

cdef int LOWER, UPPER, VARIABLE_LOWER, VARIABLE_UPPER, SETUP_WORK
cdef double ON_BOUND, FAR, TIE, EPS, inf

@cython.final
cdef class Point:
    cdef Basis basis
    cdef ConstraintMatrix matrix
    cdef int n
    cdef int model_rows
    cdef Alarm alarm
    cdef long long work_limit

    # By variable
    cdef readonly double[::1] x
    cdef readonly double[::1] lower, upper
    cdef double[::1] unit
    cdef double[::1] reach
    cdef int[::1] nearest
    cdef double[::1] room

    # By column and side
    cdef int[:, ::1] indicator
    cdef double[:, ::1] slope
    cdef double[:, ::1] intercept

    cpdef void allow(self, long long work) noexcept nogil
    cpdef void charge(self, long long work) noexcept nogil
    cdef bint must_stop(self) noexcept nogil
    cdef int length(self, int i) noexcept nogil
    cdef bint is_tight(self, int i) noexcept nogil
    cdef void add_row(self, int i, double factor, Combination equation) noexcept nogil
    cdef double distance(self, int j, int kind) noexcept nogil
    cdef int nearest_on_side(self, int j, int side) noexcept nogil
    cdef void find_nearest_bounds(self) noexcept nogil
    cdef void find_variable_bounds(self, int i, double sign, double limit) noexcept nogil
    cdef inline double least_term(self, int j, double a) noexcept nogil
    cdef int best_indicator(self, int i, double sign) noexcept nogil
    cdef void offer_variable_bound(self, int j, int side, int y, double slope, double intercept) noexcept nogil
