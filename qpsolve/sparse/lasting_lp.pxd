cimport cython
from libc cimport math
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.dual.editor cimport Editor
from qpsolve.sparse.dual.simplex cimport DualSimplex
from qpsolve.sparse.log cimport SparseLog
from qpsolve.sparse.primal.simplex cimport PrimalSimplex
from qpsolve.sparse.primal.steepest_edge cimport SteepestEdge

cdef int BASIC, FIXED, FEASIBLE, INFEASIBLE, OPTIMAL, SINGULAR, STALLED, UNBOUNDED
cdef int NOT_DUE, MANY_FLIPS
cdef double COST_DRIFT, LARGEST_SPREAD, LARGEST_EXPONENT, inf

@cython.final
cdef class LastingLP:
    cdef object settings
    cdef SparseLog log
    cdef double objective_scale
    cdef double largest_cost
    cdef int new_costs
    cdef int n
    cdef object slots, scales
    cdef int[::1] slot
    cdef double[::1] scale
    cdef readonly Basis basis
    cdef DualSimplex dual
    cdef Editor editor
    cdef SteepestEdge pricing
    cdef PrimalSimplex primal
    cdef bint primal_was_last
    cdef bint is_primal_feasible
    cdef bint is_dual_feasible

    cdef double power_of_two(self, double size) noexcept nogil
    cdef void load(self, const double[::1] c, const double[::1] lower, const double[::1] upper) noexcept nogil
    cdef void rescale_objective(self, const double[::1] c) noexcept nogil
    cdef bint flips_are_better(self) noexcept nogil
    cdef void change_bounds(self, int j, double lower, double upper) noexcept nogil
    cdef void copy_answer(self, double[::1] values, double[::1] multipliers, int[::1] states) noexcept nogil
