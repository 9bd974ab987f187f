cimport cython
from qpsolve.presolve.linked cimport LinkedMatrix
from qpsolve.presolve.matrix cimport PresolveMatrix

cdef int ENTRY_WORK, MUCH_LONGER
cdef long long WORK_PER_FIND, MAX_GROWTH, FREE_FILL
cdef double CANCELLED_ENTRY, ROUNDING, PIVOT_THRESHOLD, FIRST_COST_LIMIT, COST_GROWTH

@cython.final
cdef class Elimination(LinkedMatrix):
    cdef PresolveMatrix source
    cdef long long most_entries, last_work
    cdef int[::1] place, columns
    cdef int[::1] parent, latest
    cdef double[::1] sign
    cdef int[::1] is_pivot, is_rounded
    cdef double[::1] rhs, rounding, weight

    cdef void copy_rows(self, int[::1] is_wanted, int[::1] counts) noexcept nogil
    cdef void join_by(self, int j, int[::1] is_wanted) noexcept nogil
    cdef int root_of(self, int i) noexcept nogil
    cdef int if_at(self, int e, int i, int j) noexcept nogil
    cdef bint is_dependent(self, int i) noexcept nogil
    cdef void eliminate(self) noexcept nogil
    cdef int pivot_in(self, int j, double cost_limit) noexcept nogil
    cdef void pivot_on(self, int pivot) noexcept nogil
    cdef void add_row(self, int target, double factor, int i) noexcept nogil
    cdef void index_row(self, int i) noexcept nogil
    cdef void add_entry(self, int i, int j, int e, double factor, double a) noexcept nogil
    cdef bint is_exact(self, double old, double factor, double a, double total) noexcept nogil
