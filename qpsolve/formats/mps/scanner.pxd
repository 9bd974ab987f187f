cimport cython
from qpsolve.formats.common.words cimport Words

cdef int MOST_WORDS
cdef int LONGEST_LINE
cdef int SEQUENCE_COLUMN
cdef int NEWLINE, STAR

@cython.final
cdef class Scanner(Words):
    cdef readonly bint fixed
    cdef int position
    cdef int line_start, line_end
    cdef readonly bint indented
    cdef readonly int count
    cdef int[::1] offset
    cdef int[::1] fields

    cpdef bint next_line(self) except -1
    cdef void split(self) noexcept
    cdef void measure_columns(self) noexcept
    cdef int split_fixed(self) except -1
    cdef inline bint is_blank(self, int place) noexcept
    cdef bint starts_with(self, int k, int character) noexcept
