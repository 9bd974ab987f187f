cimport cython
from qpsolve.linalg.csc cimport SparseMatrix

@cython.final
cdef class EliminationTree:
    cdef readonly SparseMatrix graph
    cdef readonly int n
    cdef readonly int[::1] order, position
    cdef readonly int[::1] parent
    cdef readonly int[::1] column_count
    cdef readonly double entries
    cdef readonly double flops

    # Workspace
    cdef int[::1] ancestor
    cdef int[::1] size
    cdef int[::1] first
    cdef int[::1] last_leaf

    cdef void find_parents(self) noexcept nogil
    cdef void postorder(self) noexcept nogil
    cdef void count_columns(self) noexcept nogil
    cdef inline int find(self, int j) noexcept nogil
