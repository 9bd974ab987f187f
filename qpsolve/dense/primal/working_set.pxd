cimport cython
from libc cimport math
from qpsolve.linalg.dense.kernels cimport Kernels
from qpsolve.linalg.dense.triangular_factor cimport TriangularFactor

cdef int AT_UPPER, BASIC, HELD

@cython.final
cdef class WorkingSet:
    cdef readonly Kernels kernels

    # The constraints
    cdef readonly int m, n
    cdef readonly double[:, ::1] A
    cdef readonly double[::1] lower, upper
    cdef readonly double[::1] norm
    cdef readonly double[::1] values
    cdef readonly int[::1] state

    # The working set
    cdef readonly int nfree
    cdef readonly int[::1] free
    cdef int[::1] position
    cdef readonly int general
    cdef readonly int[::1] rows

    # Its factors
    cdef readonly int nz
    cdef public int moving
    cdef readonly double[:, ::1] Z
    cdef readonly double[:, ::1] Y
    cdef readonly double[:, ::1] T
    cdef readonly TriangularFactor factor

    # Work space
    cdef double[::1] packed
    cdef double[::1] coordinates
    cdef double[::1] cosine, sine
    cdef double[::1] by_row
    cdef double[::1] by_variable

    cdef void pack(self, double[::1] v) noexcept nogil
    cdef void reduce(self, double[::1] v, int count, double[::1] out) noexcept nogil
    cdef void expand(self, double[::1] weights, int count, double[::1] out) noexcept nogil
    cdef void unpack(self, double[::1] out) noexcept nogil
    cdef void fill_rows(self, double[::1] v) noexcept nogil
    cdef double independence(self, int k) noexcept nogil
    cdef void add(self, int k, int state) noexcept nogil
    cdef void shrink_null_space(self) noexcept nogil
    cdef void add_row(self, int i) noexcept nogil
    cdef void fix(self, int j) noexcept nogil
    cdef void delete(self, int k) noexcept nogil
    cdef void delete_row(self, int i) noexcept nogil
    cdef void release(self, int j) noexcept nogil
    cdef void swap_z_rows(self, int a, int b) noexcept nogil
    cpdef void multipliers(self, double[::1] gradient, double[::1] out) noexcept nogil
    cdef inline double bound(self, int k) noexcept nogil
    cdef double largest_residual(self) noexcept nogil
    cpdef void project_point(self) noexcept nogil
