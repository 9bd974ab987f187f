cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.vector cimport WorkVector

cdef double CANCELLED, DENSE_ROW

@cython.final
cdef class ConstraintMatrix:
    cdef readonly SparseMatrix A, columns
    cdef int[::1] row_start, row_split, row_index, place_of, entry_at, priced
    cdef double[::1] row_value
    cdef long long work

    cdef void copy_by_rows(self) noexcept nogil
    cdef void set_priced(self, int j, bint priced) noexcept nogil
    cdef void load_column(self, int j, WorkVector v) noexcept nogil
    cdef void add_column(self, int j, double factor, WorkVector v) noexcept nogil
    cdef double dot_column(self, int j, WorkVector v) noexcept nogil
    cdef void price(self, WorkVector y, WorkVector product) noexcept nogil
    cdef void price_all(self, WorkVector y, WorkVector product) noexcept nogil
