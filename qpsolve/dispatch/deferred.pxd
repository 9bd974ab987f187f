cimport cython

cdef object new_object

@cython.final
cdef class Draft:
    cdef readonly object frame
    cdef object block
    cdef object found
    cdef object iterations

cpdef object deferred(Draft draft, dict known)
cpdef object result_of_dual(driver, frame, block, began)
