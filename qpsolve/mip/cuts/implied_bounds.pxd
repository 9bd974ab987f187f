cimport cython
from libc cimport math
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.mip.cuts.selection cimport Candidates
from qpsolve.mip.domain.trail cimport Trail

cdef double EPS, LEAST_EFFICACY, SMALLEST_GAP, LARGEST_GAP
cdef int IMPLICATION_WORK

@cython.final
cdef class ImpliedBoundSeparator:
    cdef readonly str name
    cdef Trail trail
    cdef int[::1] literal
    cdef int[::1] bound
    cdef double[::1] value
    cdef WorkVector cut
    cdef readonly long long work

    cdef void try_implication(self, int k, double[::1] x, Candidates found) noexcept nogil
