cimport cython

cdef int MOST_WORDS, LONGEST_LINE, SEQUENCE_COLUMN, NEWLINE, STAR, PLUS, MINUS, POINT, ZERO

@cython.final
cdef class Scanner:
    cdef readonly object name
    cdef readonly bytes text
    cdef readonly bint fixed, indented
    cdef readonly int line, count
    cdef const unsigned char[::1] data
    cdef int size, position, line_start, line_end
    cdef int[::1] first, last, offset, fields
    cdef double[::1] power_of_ten

    cpdef bint next_line(self) except -1
    cdef void split(self) noexcept
    cdef void measure_columns(self) noexcept
    cdef int split_fixed(self) except -1
    cdef inline bint is_blank(self, int place) noexcept
    cdef bint starts_with(self, int k, int character) noexcept
    cpdef str word(self, int k)
    cdef double number(self, int k) except? -1.5
