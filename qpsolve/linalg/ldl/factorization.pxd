cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.dense.kernels cimport Kernels
from qpsolve.linalg.ldl.supernodes cimport Supernodes

cdef double CANCELLED_PIVOT
cdef int SCATTER_WORK

@cython.final
cdef class LDL:
    cdef readonly SparseMatrix graph
    cdef readonly Supernodes nodes
    cdef Kernels kernels
    cdef readonly int n
    cdef long long[::1] place

    # The factors
    cdef double[::1] diagonal
    cdef double[::1] L, D
    cdef int done
    cdef readonly int regularized_pivots

    # The lists of pending updates
    cdef int[::1] waiting, next_waiting
    cdef long long[::1] next_row

    # Workspace
    cdef double[::1] scaled
    cdef double[::1] product
    cdef int[::1] relative
    cdef double[::1] x

    cdef void locate_entries(self) noexcept nogil
    cdef void load(self, double[::1] values, double[::1] diagonal) noexcept nogil
    cdef void eliminate(self, long long budget) noexcept nogil
    cdef inline void queue(self, int d, long long row) noexcept nogil
    cdef long long update(self, int s, int d) noexcept nogil
    cdef void factor_panel(self, int s) noexcept nogil
    cdef void forward(self) noexcept nogil
    cdef void backward(self) noexcept nogil
