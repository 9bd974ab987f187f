cimport cython

@cython.final
@cython.trashcan(True)  # a long path is freed in a loop, not by recursion
cdef class Change:
    cdef Change parent
    cdef int length, variable
    cdef double lower, upper

@cython.final
cdef class Node:
    cdef Change path
    cdef object saved
    cdef readonly int depth
    cdef readonly double bound
    cdef double parent_objective, distance
    cdef bint up
