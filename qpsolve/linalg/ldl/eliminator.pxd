cimport cython
from qpsolve.linalg.dense.kernels cimport Kernels
from qpsolve.linalg.ldl.supernodes cimport Supernodes

cdef int BLOCK
cdef long long SLICE, SCATTER_WORK
cdef double CANCELLED_PIVOT, RESTORED_PIVOT

@cython.final
cdef class Eliminator:
    cdef Supernodes nodes
    cdef Kernels kernels
    cdef double[::1] L, D
    cdef public int regularized_pivots

    # The task
    cdef double[::1] values
    cdef int[::1] sequence, rank
    cdef int begin, end
    cdef int position
    cdef long long next_update
    cdef readonly int awaited

    # Workspace
    cdef double[::1] scaled
    cdef double[::1] product
    cdef int[::1] relative
    cdef int[::1] places
    cdef double[::1] terms

    cdef void eliminate(self, int ready, long long budget) noexcept nogil
    cdef inline void assemble(self, int s) noexcept nogil
    cdef inline long long update(self, int s, int d, int offset) noexcept nogil
    cdef void multiply_into(self, int s, long long source, int stride, int rows, int first, int width,
                            int columns) noexcept nogil
    cdef inline long long factor_panel(self, int s) noexcept nogil
    cdef inline double pivot(self, double diagonal, double update, double terms) noexcept nogil
