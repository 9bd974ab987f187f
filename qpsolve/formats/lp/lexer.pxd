cimport cython
from qpsolve.formats.lp.scanner cimport Scanner

cdef int NAME, NUMBER, PLUS, MINUS, LESS, GREATER, EQUAL, COLON, ILLEGAL, END_OF_FILE
cdef int WINDOW

@cython.final
cdef class Lexer(Scanner):
    cdef readonly int span

    cpdef int advance(self, int count) except -1
    cpdef int kind(self, int k) noexcept
    cpdef int indent(self, int k) noexcept
    cdef bint is_plain_term(self) noexcept
    cdef bint is_sign(self, int k) noexcept
    cdef bint is_comparison(self, int k) noexcept
    cdef bint is_label(self) noexcept
    cdef bint is_infinity(self, int k) except -1
    cdef bint is_free(self, int k) except -1
    cpdef bint starts_line(self, int k) noexcept
    cpdef str keyword_at(self, int k)
    cdef str header_at(self, int k)
    cdef bint ends_section(self) except -1
    cpdef bint take(self, int kind) except -1
    cdef double take_signs(self) except? -1.5
    cdef double take_value(self) except? -1.5
    cdef int take_comparison(self, str expected) except -1
    cdef int take_second_comparison(self, int first) except -1
    cdef int mirrored(self, int comparison) noexcept
