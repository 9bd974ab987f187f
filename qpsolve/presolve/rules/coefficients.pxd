from qpsolve.presolve.postsolve cimport Rule

cdef double MIN_REDUCTION, MIN_OVERSHOOT, inf

cdef class CoefficientTightening(Rule):
    cdef void sweep(self) noexcept nogil
    cdef double excess(self, double larger, double smaller) noexcept nogil
    cdef void tighten(self, int i, double sign, double overshoot) noexcept nogil
