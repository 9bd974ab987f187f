cdef int CAPACITY, HEADROOM

cdef class Log:
    cdef public long long iteration
    cdef public long long iteration_limit
    cdef readonly bint enabled
    cdef readonly bint detailed
    cdef double[:, ::1] records
    cdef int count
    cdef object record_type
    cdef list events

    cdef bint is_full(self) noexcept nogil
