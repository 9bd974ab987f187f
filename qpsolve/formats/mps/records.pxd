cimport cython
from qpsolve.formats.mps.names cimport NameTable
from qpsolve.formats.mps.scanner cimport Scanner

cdef int DOLLAR, FIRST_BARE_BOUND

@cython.final
cdef class Records:
    cdef readonly int count
    cdef int[::1] owner, target, line
    cdef double[::1] value

    cdef int add(self, int owner, int target, double value, int line) except -1

@cython.final
cdef class DataReader:
    cdef Scanner scanner
    cdef object is_header
    cdef readonly NameTable rows, columns
    cdef readonly Records row_kinds, coefficients, marked, late_columns
    cdef bint among_integers

    cdef bint next_data(self) except -1
    cdef void drop_comment(self, int k, NameTable names) noexcept
    cdef int declared(self, int k, NameTable names) except -1
    cdef int read_pairs(self, Records records, int owner, int k, NameTable names, bint finite) except -1
    cdef int read_marker(self) except -1
    cdef int bound_column_word(self, bint bare) except -1
