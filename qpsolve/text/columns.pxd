cimport cython
from libc cimport math
from qpsolve.text.digits cimport Digits

cdef int EXPONENT_WIDTH, SMALLEST_PLAIN, LARGEST_PLAIN
cdef int BLANK, TILDE, ZERO, POINT, PLUS, MINUS

@cython.final
cdef class Buffer:
    cdef bytearray store
    cdef unsigned char[::1] data
    cdef Py_ssize_t size
    cdef Digits digits

    cdef inline Py_ssize_t extend(self, Py_ssize_t count) except -1
    cdef void grow(self)
    cdef str take(self)
    cdef void drop_blanks(self) noexcept
    cdef void put(self, bytes text)
    cdef void repeat(self, int byte, Py_ssize_t count)
    cdef void begin_number(self, int width, int length, bint is_negative)
    cdef void put_whole(self, unsigned long long number, int count)
    cdef void put_decimal(self, int count, int decimals)
    cdef void put_fixed(self)
    cdef void put_exponent(self, bytes letter)
    cdef void put_exponential(self, double value, int width, int decimals, bint without_noise)

cdef class Column:
    cdef void write(self, Buffer out, Py_ssize_t row)

cdef class Constant(Column):
    cdef bytes text

    cdef void write(self, Buffer out, Py_ssize_t row)

cdef class Line(Column):
    cdef list columns

    cdef void write(self, Buffer out, Py_ssize_t row)
    cdef void write_rows(self, Buffer out, Py_ssize_t first, Py_ssize_t end, bytes gap)

cdef class Either(Column):
    cdef const unsigned char[:] mask
    cdef Column first
    cdef Column second

    cdef void write(self, Buffer out, Py_ssize_t row)

cdef class Labels(Column):
    cdef const int[:] codes
    cdef dict labels

    cdef void write(self, Buffer out, Py_ssize_t row)

cdef class Names(Column):
    cdef list names
    cdef Py_ssize_t width
    cdef object spelling

    cdef bint is_plain(self, str name)
    cdef void write(self, Buffer out, Py_ssize_t row)

cdef class Numbers(Column):
    cdef const double[:] values
    cdef int width
    cdef int digits

cdef class Whole(Numbers):
    cdef void write(self, Buffer out, Py_ssize_t row)

cdef class Exponential(Numbers):
    cdef void write(self, Buffer out, Py_ssize_t row)

cdef class General(Numbers):
    cdef void write(self, Buffer out, Py_ssize_t row)

cdef class Shortest(Numbers):
    cdef void write(self, Buffer out, Py_ssize_t row)
