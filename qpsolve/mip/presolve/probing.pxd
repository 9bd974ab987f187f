from qpsolve.mip.domain.domain cimport Domain

cdef void probe_variable(Domain domain, int j, double[::1] lower, double[::1] upper, int[::1] seen,
                         int[::1] common) noexcept nogil
