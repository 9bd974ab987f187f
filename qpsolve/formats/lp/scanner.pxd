from qpsolve.formats.common.words cimport Words

cdef int NAME, NUMBER, PLUS, MINUS, LESS, GREATER, EQUAL, COLON, DOUBLE_COLON, ARROW, OPEN, CLOSE, SLASH
cdef int ILLEGAL, END_OF_FILE, BLANK, NEWLINE, COMMENT
cdef int LONGEST_WORD
cdef int LONGEST_SUBSCRIPT
cdef int POINT, STROKE, LETTER_E, LOWER_CASE, LEFT_PARENTHESIS, RIGHT_PARENTHESIS

cdef class Scanner(Words):
    cdef const unsigned char[::1] kind_of_byte
    cdef int[::1] kinds
    cdef int[::1] line_of
    cdef int[::1] indents
    cdef int position
    cdef int kind_of_latest, line_of_latest
    cdef int line_start
    cdef int lines

    cdef int cut_tokens(self) except -1
    cdef inline int kind_at(self, int place) noexcept
    cdef inline bint is_digit(self, int place) noexcept
    cdef inline int skip_blanks(self) noexcept
    cdef inline int cut_token(self, int first, bint starts_line) except -1
    cdef inline bint cut_label(self, int first) noexcept
    cdef inline int cut_number(self, int first) except -1
    cdef inline int cut_symbol(self, int first) noexcept
    cdef inline int end_of_digits(self, int place) noexcept
    cdef inline int end_of_name(self, int place) noexcept
    cdef inline int end_of_name_with_subscripts(self, int place) noexcept
    cdef inline int end_of_subscript(self, int first) noexcept
