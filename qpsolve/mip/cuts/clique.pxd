cimport cython
from libc cimport math
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.mip.cuts.selection cimport Candidates
from qpsolve.mip.domain.cliques cimport CliqueTable

cdef double FRACTIONAL, LEAST_VIOLATION
cdef int MOST_ZEROS, MOST_USES

@cython.final
cdef class CliqueSeparator:
    cdef readonly str name
    cdef CliqueTable table
    cdef long long budget
    cdef readonly long long work
    cdef Alarm alarm
    cdef WorkVector cut
    cdef int[::1] clique
    cdef int size
    cdef object starts

    # By literal
    cdef double[::1] value
    cdef int[::1] uses

    cdef double grow(self, int start) noexcept nogil
    cdef int take_best(self) noexcept nogil
    cdef void lift(self) noexcept nogil
    cdef void emit(self, double violation, Candidates found) noexcept nogil
