cimport cython
from libc cimport math
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.dense.triangular_factor cimport TriangularFactor
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis

cdef int HELD, SUPERBASIC
cdef double DOUBTFUL, CANCELLATION, NOISE_IN_Z, FAIR_PIVOT, ROOM_BONUS, inf

@cython.final
cdef class Superbasics:
    cdef Basis basis
    cdef SparseMatrix H
    cdef TriangularFactor factor
    cdef readonly int[::1] variable
    cdef readonly int count
    cdef bint singular
    cdef public bint by_room
    cdef double[::1] step
    cdef double[::1] reduced
    cdef double[::1] column
    cdef double[::1] diagonal
    cdef WorkVector on_basics
    cdef WorkVector direction
    cdef WorkVector product
    cdef WorkVector multipliers
    cdef double largest_diagonal
    cdef double noise
    cdef double largest_z

    cdef void add(self, int j) noexcept nogil
    cdef void compute_last_column(self) noexcept nogil
    cdef double curvature(self) noexcept nogil
    cdef void expand(self) noexcept nogil
    cdef void set_flat_direction(self) noexcept nogil
    cdef void set_newton_step(self) noexcept nogil
    cdef double reduce_gradient(self) noexcept nogil
    cdef void remove(self, int k) noexcept nogil
    cdef void recheck_singularity(self) noexcept nogil
    cdef void drop_last(self) noexcept nogil
    cdef int replacement_for(self, int row) noexcept nogil
    cdef double merit_as_basic(self, int k) noexcept nogil
    cdef void update_for_exchange(self, int k) noexcept nogil
    cdef void clear(self) noexcept nogil
