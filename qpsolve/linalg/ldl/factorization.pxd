cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.dense.kernels cimport Kernels
from qpsolve.linalg.ldl.supernodes cimport Supernodes

cdef double CANCELLED_PIVOT

@cython.final
cdef class LDL:
    cdef readonly SparseMatrix graph
    cdef readonly Supernodes nodes
    cdef Kernels kernels
    cdef readonly int n, regularized_pivots
    cdef int done
    cdef double[::1] L, D, wanted, scaled, product, x
    cdef long long[::1] place, next_row
    cdef int[::1] waiting, next_waiting, relative

    cdef void locate_entries(self) noexcept nogil
    cdef void load(self, double[::1] values, double[::1] diagonal) noexcept nogil
    cdef void eliminate(self, long long budget) noexcept nogil
    cdef inline void queue(self, int d, long long row) noexcept nogil
    cdef long long update(self, int s, int d) noexcept nogil
    cdef void factor_panel(self, int s) noexcept nogil
    cdef void forward(self) noexcept nogil
    cdef void backward(self) noexcept nogil
