cimport cython
from qpsolve.linalg.dense.kernels cimport Kernels
from qpsolve.linalg.ldl.eliminator cimport Eliminator
from qpsolve.linalg.ldl.supernodes cimport Supernodes

@cython.final
cdef class LDL:
    cdef readonly int n
    cdef readonly Supernodes nodes
    cdef int[::1] order
    cdef Kernels kernels

    # The factors
    cdef readonly double[::1] L, D
    cdef readonly int regularized_pivots

    cdef public int threads
    cdef Eliminator eliminator
    cdef object team
    cdef double[::1] x

    cdef readonly long long factorization_work
    cdef readonly long long solve_work

    cdef void add_solution(self, double[::1] b, double[::1] out) noexcept nogil
    cdef inline void forward(self, int s) noexcept nogil
    cdef inline void backward(self, int s) noexcept nogil
