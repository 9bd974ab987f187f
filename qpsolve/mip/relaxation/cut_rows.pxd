cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.dual.editor cimport Editor
from qpsolve.sparse.dual.simplex cimport DualSimplex

cdef int BASIC
cdef double inf

@cython.final
cdef class CutRows:
    cdef readonly DualSimplex dual
    cdef Basis basis
    cdef readonly int model_rows
    cdef readonly int slots
    cdef int first_slack
    cdef readonly Editor editor
    cdef int epoch
    cdef readonly long long solves

    # By slot
    cdef readonly int[::1] number
    cdef int[::1] born
    cdef long long[::1] last_active

    cpdef int add(self, SparseMatrix transposed, const double[::1] upper, const int[::1] numbers) noexcept
    cdef void note_solve(self) noexcept nogil
