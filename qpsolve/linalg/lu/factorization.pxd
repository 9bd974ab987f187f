cimport cython
from libc cimport math
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.lu.eta_index cimport EtaIndex
from qpsolve.linalg.lu.factor_builder cimport FactorBuilder
from qpsolve.linalg.lu.markowitz cimport Markowitz
from qpsolve.linalg.lu.pivots cimport Pivots
from qpsolve.linalg.lu.product_form cimport ProductForm
from qpsolve.linalg.line_storage cimport LineStorage
from qpsolve.linalg.lu.singletons cimport Singletons
from qpsolve.linalg.lu.triangle cimport Triangle
from qpsolve.linalg.vector cimport WorkVector

cdef double CANCELLED, NOISE, LARGEST_GROWTH, STRICTEST_THRESHOLD, PIVOT_AGREEMENT
cdef int NEW_ROW_ROOM, MANY_UPDATES, FEW_NONZEROS, HYPERSPARSE_RELIEF
cdef int BUILD_ENTRY_WORK, BUILD_ROW_WORK, SPIKE_WORK, ETA_WORK

@cython.final
cdef class LU:
    cdef readonly int size
    cdef int first_slack
    cdef readonly int max_updates
    cdef public double largest_update_multiplier
    cdef readonly long long work

    # The factorization
    cdef readonly Pivots pivots
    cdef Singletons singletons
    cdef Markowitz markowitz
    cdef FactorBuilder builder
    cdef int[::1] reordered
    cdef readonly int repaired

    # The factors
    cdef Triangle lower, lower_transposed
    cdef Triangle upper, upper_transposed
    cdef readonly int lower_entries, upper_entries

    # The updates since then
    cdef readonly int updates
    cdef readonly int added_entries
    cdef LineStorage etas
    cdef int[::1] eta_row
    cdef EtaIndex eta_index
    cdef bint has_swept_etas
    cdef WorkVector spike
    cdef WorkVector partial_btran
    cdef int partial_btran_row

    cdef readonly bint is_frozen
    cdef ProductForm trials

    cpdef int factorize(self, int[::1] basic, int count) noexcept nogil
    cpdef void choose_basis(self, int[::1] basic, int count) noexcept nogil
    cpdef void build_factors(self) noexcept nogil
    cdef bint eliminate(self, int[::1] basic, int count) noexcept nogil
    cpdef void ftran(self, WorkVector v) noexcept nogil
    cpdef void ftran_entering(self, WorkVector v) noexcept nogil
    cdef void ftran_lower(self, WorkVector v) noexcept nogil
    cpdef void btran(self, WorkVector v) noexcept nogil
    cpdef void btran_leaving(self, int row, WorkVector v) noexcept nogil
    cdef void btran_lower(self, WorkVector v) noexcept nogil
    cpdef bint update(self, int row, double alpha) noexcept nogil
    cdef int update_burden(self) noexcept nogil
    cdef void delete_pivot(self, int row) noexcept nogil
    cdef void append_pivot(self, int row, double pivot) noexcept nogil
    cdef double append_eta(self, int row, double factor) noexcept nogil
    cdef void add_row(self, int row, WorkVector entries) noexcept nogil
