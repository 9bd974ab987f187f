cimport cython
from libc cimport math
from qpsolve.dense.log cimport DenseLog
from qpsolve.dense.primal.pricing cimport Pricing
from qpsolve.dense.primal.violations cimport Violations
from qpsolve.dense.primal.working_set cimport WorkingSet

@cython.final
cdef class Recorder:
    cdef WorkingSet working
    cdef Violations violations
    cdef Pricing pricing
    cdef DenseLog log

    cdef void write(self, double value, bint is_objective) noexcept nogil
    cdef void describe_working_set(self) noexcept nogil
