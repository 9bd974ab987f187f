cimport cython
from qpsolve.formats.common.words cimport Words

cdef int FIRST_CAPACITY
cdef int GROWTH

@cython.final
cdef class NameTable:
    cdef Words words
    cdef readonly int count
    cdef int[::1] first, last
    cdef int[::1] slots
    cdef int recent
    cdef unsigned long long seed

    cpdef int find(self, int k) noexcept
    cdef int find_or_add(self, int k) except -1
    cdef inline bint matches(self, int number, int first, int last) noexcept
    cdef int slot_for(self, int first, int last) noexcept
    cdef int grow(self) except -1
