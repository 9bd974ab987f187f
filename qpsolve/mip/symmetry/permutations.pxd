cimport cython

cdef long long MOVE_WORK, MEMBER_WORK, EFFORT

@cython.final
cdef class Permutations:
    cdef readonly int count
    cdef int[::1] start
    cdef int[::1] point
    cdef int[::1] image
    cdef int end
    cdef readonly long long work
    cdef double[::1] point_code, image_code
    cdef set known
    cdef int[::1] spread
    cdef int[::1] is_written
    cdef int[::1] mover
    cdef int[::1] first_mover

    cdef void add(self, int[::1] points, int[::1] images)
    cdef inline void write(self, int point, int image) noexcept
    cdef void keep_if_new(self)
    cpdef void extend(self, int room, bint by_products)
    cdef void combine(self, int g, int h, bint as_product)
