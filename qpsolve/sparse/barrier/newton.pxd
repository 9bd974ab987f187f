cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.ldl.factorization cimport LDL
from qpsolve.sparse.barrier.point cimport Point

cdef int MOST_REFINEMENTS
cdef double SMALLEST_D, VARIABLE_SHARE, CONVERGING, INEXACTNESS, ROUNDING, inf

@cython.final
cdef class Direction:
    cdef double[::1] complementarity
    cdef readonly double[::1] unknowns
    cdef double[::1] t, z
    cdef double primal_step, dual_step
    cdef int primal_blocker, dual_blocker
    cdef readonly double error

@cython.final
cdef class Newton:
    cdef Point point
    cdef object kkt
    cdef LDL ldl
    cdef SparseMatrix matrix
    cdef double delta
    cdef double[::1] weight
    cdef double[::1] inverse_z
    cdef double[::1] added
    cdef double[::1] diagonal
    cdef double primal_allowance, dual_allowance

    # Workspace
    cdef double[::1] rhs
    cdef double[::1] residual
    cdef int solves

    cdef long long product_work
    cdef long long vector_work

    cdef void factorize(self, double rho, double delta)
    cdef void weigh(self, double rho) noexcept nogil
    cdef void solve(self, Direction d)
    cdef void form_right_side(self, Direction d) noexcept nogil
    cdef void solve_and_refine(self, Direction d) noexcept nogil
    cdef double measure_residual(self, Direction d) noexcept nogil
    cdef void recover_bounds(self, Direction d) noexcept nogil
    cdef void move(self, Direction d, double primal, double dual) noexcept nogil
