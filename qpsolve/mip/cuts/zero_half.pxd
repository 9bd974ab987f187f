cimport cython
from libc cimport math
from qpsolve.linalg.chance cimport Chance
from qpsolve.linalg.heap cimport Heap
from qpsolve.mip.cuts.generator cimport Generator
from qpsolve.mip.cuts.point cimport Point

cdef int NEAREST_WITH_WHOLE_ROWS, MOST_ROWS, MOST_COLUMNS, MOST_SUMS, WORD, WORD_SHIFT
cdef double ON_BOUND, HEAVIEST

@cython.final
cdef class ZeroHalf:
    cdef Generator generator
    cdef Point point
    cdef Chance chance
    cdef Heap order
    cdef int rows
    cdef int columns
    cdef int[::1] row
    cdef int[::1] bit_of
    cdef double[::1] weight

    # By line
    cdef int words
    cdef unsigned int[:, ::1] bits
    cdef int[::1] is_odd
    cdef int[::1] is_pivot

    cdef void choose_rows(self) noexcept nogil
    cdef bint has_inner_variable(self, int i) noexcept nogil
    cdef void choose_columns(self) noexcept nogil
    cdef inline double value(self, int j) noexcept nogil
    cdef void fill(self, int line) noexcept nogil
    cdef inline void set_bit(self, int line, int bit) noexcept nogil
    cdef inline bint has_bit(self, int line, int bit) noexcept nogil
    cdef void eliminate(self, int column) noexcept nogil
    cdef void propose_sums(self) noexcept nogil
    cdef double weight_of(self, int line) noexcept nogil
    cdef void propose(self, int line) noexcept nogil
