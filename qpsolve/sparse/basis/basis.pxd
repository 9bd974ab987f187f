cimport cython
from qpsolve.linalg.lu.factorization cimport LU
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.log cimport SparseLog
from qpsolve.sparse.basis.matrix cimport ConstraintMatrix

cdef int AT_LOWER, AT_UPPER, BASIC, FIXED, HELD, SUPERBASIC
cdef int NOT_DUE, FIRST, FREQUENCY, GROWTH, INCONSISTENT
cdef int MOST_REPAIRS, RECOMPUTE_PER_ENTRY, RECOMPUTE_PER_VARIABLE
cdef double UPDATE_COST, ROUNDING, WRONG_SIGN_ROUNDING, inf

@cython.final
cdef class Basis:
    cdef readonly int n, m
    cdef readonly int size
    cdef readonly int factorizations
    cdef public int refactorization_reason
    cdef public int repairs_in_a_row
    cdef public int nonlinear_columns
    cdef readonly ConstraintMatrix matrix
    cdef readonly LU lu
    cdef readonly SparseLog log
    cdef readonly double[::1] lower, upper
    cdef readonly double[::1] cost
    cdef readonly double[::1] gradient
    cdef readonly double[::1] x
    cdef readonly double[::1] d
    cdef readonly double[::1] scale
    cdef readonly double[::1] move
    cdef readonly double[::1] value
    cdef readonly double[::1] low, high
    cdef readonly int[::1] state
    cdef readonly int[::1] basic
    cdef readonly int[::1] row_of
    cdef int[::1] previous
    cdef int candidates
    cdef readonly WorkVector pi
    cdef WorkVector residual
    cdef long long other_work
    cdef long long update_work

    cpdef long long work(self) noexcept nogil
    cpdef void set_nonbasic(self, int j, int state) noexcept nogil
    cpdef void place(self, int j, double value) noexcept nogil
    cdef void assign(self, int j, int state, double value) noexcept nogil
    cdef void adopt_states(self) noexcept nogil
    cpdef void factorize(self) noexcept nogil
    cdef bint is_singular(self) noexcept nogil
    cdef void make_basic(self, int row, int j) noexcept nogil
    cpdef void store_values(self) noexcept nogil
    cdef double compute_residual(self) noexcept nogil
    cpdef void compute_values(self) noexcept nogil
    cpdef void refine_values(self) noexcept nogil
    cpdef void compute_multipliers(self) noexcept nogil
    cpdef void refine_multipliers(self) noexcept nogil
    cpdef void compute_reduced_costs(self) noexcept nogil
    cdef void add_row_to_factors(self, int i) noexcept nogil
    cpdef void recompute_accurately(self) noexcept nogil
    cdef double reported_multiplier(self, int j) noexcept nogil
    cdef double linear_objective(self) noexcept nogil
    cpdef int return_to_bounds(self) noexcept nogil
    cdef void shift_values(self, WorkVector column, double step) noexcept nogil
    cdef void exchange(self, int row, int entering, double alpha, int state) noexcept nogil
    cdef double gain(self, int j) noexcept nogil
