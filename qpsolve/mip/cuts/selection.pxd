cimport cython
from libc cimport math
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.heap cimport Heap
from qpsolve.linalg.line_storage cimport LineStorage
from qpsolve.linalg.vector cimport WorkVector

cdef int CHECK_INTERVAL

@cython.final
cdef class Candidates:
    cdef int n
    cdef int longest
    cdef readonly int count
    cdef readonly long long work
    cdef double length_discount
    cdef double most_parallel
    cdef Heap order
    cdef readonly list chosen

    # By cut
    cdef LineStorage cuts
    cdef double[::1] rhs
    cdef double[::1] norm

    # The entries of the chosen cuts, linked by column
    cdef int[::1] last_entry
    cdef int[::1] earlier_entry
    cdef int[::1] owner
    cdef WorkVector products

    cdef void add(self, WorkVector cut, double rhs, double efficacy) noexcept nogil
    cpdef void add_columns(self, SparseMatrix transposed, const double[::1] upper, const double[::1] efficacy,
                           const int[::1] which)
    cdef void link(self, int k) noexcept nogil
    cdef bint is_parallel_to_chosen(self, int k) noexcept nogil
