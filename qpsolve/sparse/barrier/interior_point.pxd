cimport cython
from qpsolve.sparse.barrier.blending cimport Blender
from qpsolve.sparse.barrier.newton cimport Direction, Newton
from qpsolve.sparse.barrier.point cimport Point
from qpsolve.sparse.barrier.regularization cimport Regularization

cdef double START_SHIFT, LEAST_START_PRODUCT, START_SUM_GUARD
cdef double SHORT_STEP, INFEASIBLE, NO_GAIN, INFLATION
cdef int MOST_SHORT_STEPS, MOST_INFLATIONS, MOST_CORRECTORS
cdef double REACH, LEAST_GAIN, CENTRAL, LONG_STEP
cdef double SHORTEST_SHARE, LONGEST_SHARE, BLOCKING_PRODUCT

@cython.final
cdef class Barrier:
    cdef readonly Point point
    cdef Newton newton
    cdef readonly Regularization regularization
    cdef Blender blender
    cdef readonly Direction direction
    cdef Direction trial
    cdef readonly double step
    cdef int short_steps
    cdef readonly int inflations
    cdef readonly int correctors

    cdef void inflate(self)
    cdef void predict(self)
    cdef double correct(self)
    cdef bint recentre(self, double target)
    cdef double mean_product(self, double primal, double dual) noexcept nogil
    cdef void take_step(self) noexcept nogil

cdef double share_of_step(double wanted, double product) noexcept nogil
