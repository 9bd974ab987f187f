cimport cython

cdef int MOST_WORDS
cdef int LONGEST_LINE
cdef int SEQUENCE_COLUMN
cdef double EXACT_MANTISSA
cdef int EXACT_POWER
cdef int NEWLINE, STAR, PLUS, MINUS, POINT, ZERO

@cython.final
cdef class Scanner:
    cdef readonly object name
    cdef readonly bint fixed
    cdef readonly bytes text
    cdef const unsigned char[::1] data
    cdef int size
    cdef int position
    cdef readonly int line
    cdef int line_start, line_end
    cdef readonly bint indented
    cdef readonly int count
    cdef int[::1] first, last
    cdef int[::1] offset
    cdef int[::1] fields
    cdef double[::1] power_of_ten

    cpdef bint next_line(self) except -1
    cdef void split(self) noexcept
    cdef void measure_columns(self) noexcept
    cdef int split_fixed(self) except -1
    cdef inline bint is_blank(self, int place) noexcept
    cdef bint starts_with(self, int k, int character) noexcept
    cpdef str word(self, int k)
    cdef double number(self, int k) except? -1.5
