cimport cython
from qpsolve.formats.mps.names cimport NameTable
from qpsolve.formats.mps.scanner cimport Scanner

cdef int DOLLAR
cdef int FIRST_BARE_BOUND
cdef int FIRST_CAPACITY
cdef int GROWTH

@cython.final
cdef class Records:
    cdef readonly int count
    cdef int[::1] owner
    cdef int[::1] target
    cdef double[::1] value
    cdef int[::1] line

    cdef int add(self, int owner, int target, double value, int line) except -1

@cython.final
cdef class DataReader:
    cdef Scanner scanner
    cdef object is_header
    cdef readonly NameTable rows, columns
    cdef readonly Records row_kinds
    cdef readonly Records coefficients
    cdef readonly Records marked
    cdef readonly Records late_columns
    cdef bint among_integers

    cdef bint next_data(self) except -1
    cdef void drop_comment(self, int k, NameTable names) noexcept
    cdef int declared(self, int k, NameTable names) except -1
    cdef int read_pairs(self, Records records, int owner, int k, NameTable names, bint finite) except -1
    cdef int read_marker(self) except -1
    cdef int bound_column_word(self, bint bare) except -1
