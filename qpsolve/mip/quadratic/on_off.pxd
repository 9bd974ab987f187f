cimport cython
from qpsolve.mip.domain.domain cimport Domain

cdef double NARROW

@cython.final
cdef class OnOffVariables:
    cdef Domain domain
    cdef readonly int[::1] literal
    cdef readonly double[::1] lower, upper
    cdef int[::1] consequences

    cdef void probe(self, int literal) noexcept nogil
    cdef bint is_pinned(self, int j) noexcept nogil
