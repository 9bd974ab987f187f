cimport cython
from qpsolve.formats.common.names cimport NameTable
from qpsolve.formats.common.records cimport Records
from qpsolve.formats.lp.lexer cimport Lexer

cdef int NAME, NUMBER, LESS, GREATER, COLON, DOUBLE_COLON, END_OF_FILE
cdef double inf

@cython.final
cdef class DeclarationReader:
    cdef Lexer lexer
    cdef NameTable columns
    cdef readonly Records lower, upper
    cdef readonly Records free_below
    cdef readonly dict lists
    cdef readonly object sets
    cdef readonly Records late_columns
    cdef readonly dict doubts
    cdef bint indents_lists

    cdef int take_variable(self) except -1
    cdef int read_free(self, int line) except -1
    cdef bint opens_with_a_value(self) except -1
    cdef int limit(self, int column, int comparison, double value, int line) except -1
    cdef bint ends_list(self, str header, int indent) except -1
