cdef double inf

cpdef int first_bad(const double[::1] values, bint finite) noexcept nogil
cpdef bint is_symmetric(const double[:, ::1] matrix, double tolerance) noexcept nogil
cpdef bint is_within(const double[:] values, const double[:] lower, const double[:] upper) noexcept nogil
cpdef double largest_size(const double[:] values) noexcept nogil
cpdef int settle_bounds(double[::1] lower, double[::1] upper, double size) noexcept nogil
cpdef int first_crossed(const double[::1] lower, const double[::1] upper) noexcept nogil
