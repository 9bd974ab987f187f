cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.vector cimport WorkVector

cdef double CANCELLED, NOISE, DENSE_ROW, MANY_REPEATS

@cython.final
cdef class ConstraintMatrix:
    cdef readonly SparseMatrix A
    cdef readonly SparseMatrix columns
    cdef int[::1] row_start
    cdef readonly int entries
    cdef int[::1] row_split
    cdef int[::1] row_end
    cdef int[::1] row_index
    cdef int[::1] place_of
    cdef int[::1] entry_at
    cdef int[::1] priced
    cdef double[::1] row_value
    cdef long long work

    cdef void copy_by_rows(self) noexcept nogil
    cdef void set_priced(self, int j, bint priced) noexcept nogil
    cdef void load_column(self, int j, WorkVector v) noexcept nogil
    cdef void add_column(self, int j, double factor, WorkVector v) noexcept nogil
    cdef double dot_column(self, int j, WorkVector v) noexcept nogil
    cdef void price(self, WorkVector y, WorkVector product) noexcept nogil
    cdef void drop_cancelled(self, WorkVector product) noexcept nogil
    cdef void price_all(self, WorkVector y, WorkVector product) noexcept nogil
