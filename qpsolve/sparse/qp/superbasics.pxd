cimport cython
from libc cimport math
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.dense.triangular_factor cimport TriangularFactor
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis

cdef int HELD, SUPERBASIC
cdef double DOUBTFUL, CANCELLATION, NOISE_IN_Z, FAIR_PIVOT, inf

@cython.final
cdef class Superbasics:
    cdef Basis basis
    cdef SparseMatrix H
    cdef TriangularFactor factor
    cdef readonly int[::1] variable
    cdef readonly int count
    cdef bint singular
    cdef public bint by_room
    cdef double[::1] step, reduced, column, diagonal
    cdef WorkVector on_basics, direction, product, multipliers
    cdef double largest_diagonal, noise, largest_z

    cdef void add(self, int j) noexcept nogil
    cdef void cover_last(self) noexcept nogil
    cdef double curvature(self) noexcept nogil
    cdef void expand(self) noexcept nogil
    cdef void set_flat_direction(self) noexcept nogil
    cdef void set_newton_step(self) noexcept nogil
    cdef double reduce_gradient(self) noexcept nogil
    cdef void remove(self, int k) noexcept nogil
    cdef void mend_last(self) noexcept nogil
    cdef void drop_last(self) noexcept nogil
    cdef int replacement_for(self, int row) noexcept nogil
    cdef double merit_as_basic(self, int k) noexcept nogil
    cdef void follow_exchange(self, int k) noexcept nogil
    cdef void dissolve(self) noexcept nogil
