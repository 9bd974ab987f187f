cimport cython
from libc cimport math
from qpsolve.linalg.chance cimport Chance
from qpsolve.linalg.heap cimport Heap
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.mip.cuts.generator cimport Generator
from qpsolve.mip.cuts.point cimport Point
from qpsolve.sparse.basis.basis cimport Basis

cdef int NEAREST_WITH_WHOLE_ROWS, MOST_ROWS
cdef double LEAST_FRACTION, NEGLIGIBLE, JITTER

@cython.final
cdef class Tableau:
    cdef Generator generator
    cdef Point point
    cdef Basis basis
    cdef Chance chance
    cdef Heap order
    cdef WorkVector multipliers

    cdef void rank_rows(self) noexcept nogil
    cdef void separate_row(self, int row) noexcept nogil
