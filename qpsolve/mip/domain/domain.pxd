cimport cython
from qpsolve.mip.domain.conflict_pool cimport ConflictPool
from qpsolve.mip.domain.explanation cimport Explanation
from qpsolve.mip.domain.propagator cimport Propagator
from qpsolve.mip.domain.rows cimport RowPropagator
from qpsolve.mip.domain.trail cimport Trail

cdef int CLIQUES, CONFLICTS, ROWS, SYMMETRY

@cython.final
cdef class Domain(Trail):
    cdef readonly bint propagating
    cdef long long allowance
    cdef readonly RowPropagator rows
    cdef readonly ConflictPool conflicts
    cdef public Propagator cliques
    cdef public Propagator symmetry

    cpdef void settle_all(self, const int[::1] variables, const double[::1] lower, const double[::1] upper) noexcept
    cpdef bint propagate(self) noexcept nogil
    cdef inline void run(self, Propagator propagator) noexcept nogil
    cpdef void undo(self, int top) noexcept nogil
    cdef void explain(self, int source, int reason, int position, Explanation into) noexcept nogil
    cpdef bint make_global(self) noexcept nogil
