cimport cython
from qpsolve.linalg.csc cimport SparseMatrix

cdef double SPLITTER

@cython.final
cdef class CompensatedSum:
    cdef double high, low

    cdef void start(self, double value) noexcept nogil
    cdef void add(self, double term) noexcept nogil
    cdef void add_product(self, double a, double b) noexcept nogil
    cdef inline double leading_half(self, double value) noexcept nogil
    cdef double value(self) noexcept nogil
    cdef void add_product_of(self, SparseMatrix A, const double[::1] x, double[::1] high,
                             double[::1] low) noexcept nogil
