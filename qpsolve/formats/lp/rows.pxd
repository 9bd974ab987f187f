cimport cython
from qpsolve.formats.common.names cimport NameTable
from qpsolve.formats.common.records cimport Records
from qpsolve.formats.lp.lexer cimport Lexer

cdef int NAME, NUMBER, MINUS, LESS, GREATER, EQUAL, COLON, ARROW, OPEN, CLOSE, TIMES, POWER, SLASH
cdef int OBJECTIVE
cdef double inf

@cython.final
cdef class RowReader:
    cdef Lexer lexer
    cdef NameTable columns
    cdef readonly str objective_name
    cdef readonly double objective_constant
    cdef readonly Records costs
    cdef readonly Records products
    cdef readonly int unhalved_line
    cdef readonly list names
    cdef readonly Records coefficients
    cdef readonly Records lower, upper
    cdef readonly Records shifted
    cdef readonly Records indicators
    cdef double constant
    cdef double least, greatest

    cdef str read_label(self)
    cdef int read_row(self, int row) except -1
    cdef int read_indicator(self, int row) except -1
    cdef bint opens_with_a_side(self) except -1
    cdef int read_from_left_side(self, int row) except -1
    cdef void limit(self, int comparison, double side) noexcept
    cdef bint read_expression(self, int row, bint is_open_ended) except -1
    cdef int read_plain_terms(self, int row) except -1
    cdef int add_term(self, int row, int column, double value, int line) except -1
    cdef bint is_variable(self, bint is_open_ended) except -1
    cdef int read_term(self, int row, double sign, bint is_open_ended) except -1
    cdef double coefficient(self, int k) except? -1.5
    cdef int take_variable(self) except -1
    cdef int refuse_unless_objective(self, int row) except -1
    cdef int read_brackets(self, int row, double sign) except -1
    cdef int read_product(self, double value) except -1
    cdef int take_two(self, str expected) except -1
