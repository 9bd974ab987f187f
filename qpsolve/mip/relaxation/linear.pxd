from libc cimport math
from qpsolve.linalg.chance cimport Chance
from qpsolve.mip.relaxation.base cimport Relaxation
from qpsolve.mip.relaxation.cut_rows cimport CutRows
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.dual.backup cimport Backup
from qpsolve.sparse.dual.simplex cimport DualSimplex
from qpsolve.sparse.primal.simplex cimport PrimalSimplex

cdef int OPTIMAL, FEASIBLE, STALLED, SINGULAR, ITERATION_LIMIT, AT_LOWER, AT_UPPER, BASIC, HELD
cdef int INFEASIBLE, INCONSISTENT, NOT_DUE, STRICT_ITERATIONS
cdef double STRICT_SHARE, PRIMAL_LOOSENING, UNKNOWN, inf
cdef double DEGENERATE, DEGENERACY_WEIGHT, DEGENERACY_DECAY, LEVELS, LEVELS_PER_OCTAVE

cdef class LinearRelaxation(Relaxation):
    cdef readonly CutRows cuts
    cdef readonly DualSimplex dual
    cdef readonly Basis basis
    cdef Backup backup
    cdef PrimalSimplex primal
    cdef Chance chance
    cdef double scale
    cdef double offset
    cdef int state_bytes
    cdef double degeneracy
    cdef bint by_primal
    cdef long long earlier_work

    cdef void take(self, CutRows cuts)
    cdef void set_bounds(self, int j, double lower, double upper) noexcept nogil
    cdef int solve(self, double cutoff, long long iterations) except -1 nogil
    cdef int run_dual(self) except -1 nogil
    cdef int solve_strictly(self, long long iterations) except -1 nogil
    cdef int finish_with_primal(self, double optimality) except -1 nogil
    cdef void copy_point(self) noexcept nogil
    cdef void copy_multipliers(self, int stop, double[::1] y) noexcept nogil
    cdef long long work(self) noexcept nogil
    cdef int save(self, unsigned char[::1] packed) noexcept nogil
    cdef void load(self, unsigned char[::1] packed, int epoch) noexcept nogil
    cdef void begin_trials(self) noexcept nogil
    cdef void take_back(self) noexcept nogil
    cdef void end_trials(self) noexcept nogil
