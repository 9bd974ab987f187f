cdef int CAPACITY, HEADROOM

cdef class Log:
    cdef public long long iteration, iteration_limit
    cdef readonly bint enabled, detailed
    cdef double[:, ::1] records
    cdef int count
    cdef object record_type
    cdef list events

    cdef bint is_full(self) noexcept nogil
