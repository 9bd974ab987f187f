from qpsolve.runtime.loop cimport Loop
from qpsolve.dense.primal.working_set cimport WorkingSet

cdef int GO_ON, OPTIMAL, HELD
cdef double DEPENDENT

cdef class Crash(Loop):
    cdef WorkingSet working
    cdef int[::1] wanted
    cdef int[::1] states
    cdef int tried
    cdef bint to_vertex

    cdef long long work(self) noexcept nogil
    cdef int advance(self) noexcept nogil
    cdef int most_independent_variable(self) noexcept nogil
