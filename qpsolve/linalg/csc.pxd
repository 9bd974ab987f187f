cimport cython

@cython.final
cdef class SparseMatrix:
    cdef readonly int rows, columns
    cdef readonly object indptr, indices, data
    cdef int[::1] start, index
    cdef double[::1] value

    cdef void multiply(self, const double[::1] x, double[::1] product) noexcept nogil
    cdef void multiply_transposed(self, const double[::1] y, double[::1] product) noexcept nogil
    cdef void fill(self, const int[::1] row, const int[::1] column, const double[::1] value,
                   int[::1] cursor) noexcept nogil
    cdef void scale_from(self, SparseMatrix other, const double[::1] row_factor,
                         const double[::1] column_factor) noexcept nogil
    cdef void fill_from_dense(self, const double[:, ::1] array) noexcept nogil
    cdef void multiply_with_terms(self, const double[::1] x, double[::1] product, double[::1] terms) noexcept nogil
    cpdef void transposed_with_terms(self, const double[::1] y, double[::1] product, double[::1] terms) noexcept nogil
    cdef int merge_repeats(self, int[::1] seen_at) noexcept nogil
    cdef int drop_zeros(self) noexcept nogil

cdef SparseMatrix compressed(const double[:, ::1] array)
