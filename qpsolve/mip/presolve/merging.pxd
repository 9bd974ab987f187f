cimport cython
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.mip.domain.cliques cimport CliqueTable

@cython.final
cdef class CliqueMerger:
    cdef CliqueTable table
    cdef Alarm alarm

    # By clique
    cdef int[::1] is_removable
    cdef int[::1] is_partition
    cdef readonly int[::1] is_removed
    cdef int[::1] hits
    cdef int[::1] contained

    # By literal
    cdef readonly int[::1] is_false
    cdef double[::1] merit

    cdef int[::1] grown
    cdef int size

    cdef int[::1] new_clique
    cdef int[::1] new_literal
    cdef int new_entries
    cdef readonly int new_cliques

    cdef void grow(self, int k, long long budget) noexcept nogil
    cdef void drop_members(self) noexcept nogil
    cdef int absorb(self, int k) noexcept nogil
    cdef inline int length(self, int k) noexcept nogil
    cdef void remove(self, int k) noexcept nogil
    cdef void add_merit(self, int k, double amount) noexcept nogil
