cimport cython
from qpsolve.formats.common.names cimport NameTable
from qpsolve.formats.common.records cimport Records
from qpsolve.formats.mps.scanner cimport Scanner

cdef int DOLLAR
cdef int FIRST_BARE_BOUND
cdef int FIRST_SEMICONTINUOUS_BOUND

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
    cdef readonly object ordered_sets
    cdef int marked_set

    cpdef bint next_data(self) except -1
    cdef void drop_comment(self, int k, NameTable names) noexcept
    cpdef int declared(self, int k, NameTable names) except -1
    cdef int read_pairs(self, Records records, int owner, int k, NameTable names, bint finite) except -1
    cdef int read_marker(self) except -1
    cdef int bound_column_word(self, int kind) except -1
