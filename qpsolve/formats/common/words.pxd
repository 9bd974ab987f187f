cdef double EXACT_MANTISSA
cdef int EXACT_POWER
cdef int PLUS, MINUS, POINT, ZERO

cdef class Words:
    cdef readonly object name
    cdef readonly bytes text
    cdef const unsigned char[::1] data
    cdef int size
    cdef readonly int line
    cdef int at
    cdef int[::1] first, last
    cdef double[::1] power_of_ten

    cpdef str word(self, int k)
    cdef double number(self, int k) except? -1.5
