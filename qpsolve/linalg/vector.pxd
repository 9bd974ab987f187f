cimport cython

cdef double NOISE, CANCELLED, RELATIVE_NOISE
cdef int SCATTER_COST

@cython.final
cdef class WorkVector:
    cdef readonly int size, count
    cdef double[::1] value
    cdef int[::1] index
    cdef double[::1] mean_work

    cdef void clear(self) noexcept nogil
    cdef void put(self, int i, double value) noexcept nogil
    cdef void add(self, int i, double amount) noexcept nogil
    cdef void set_unit(self, int i) noexcept nogil
    cdef void copy_from(self, WorkVector other) noexcept nogil
    cdef void copy_to(self, double[::1] out, double factor) noexcept nogil
    cdef void reindex(self) noexcept nogil
    cdef void drop_noise(self) noexcept nogil
    cdef double squared_norm(self) noexcept nogil
    cdef double largest(self) noexcept nogil
    cdef double dot(self, WorkVector other) noexcept nogil
