from qpsolve.presolve.trail cimport Rule

cdef double WORTHWHILE, inf

cdef class Coefficients(Rule):
    cdef void sweep(self) noexcept nogil
    cdef void tighten(self, int i, double sign, double overshoot) noexcept nogil
