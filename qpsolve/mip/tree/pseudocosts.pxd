cimport cython

cdef double NOTHING, LEAST_UNIT, SHORTEST_DISTANCE, SMALLEST_FACTOR, INFEASIBILITY_WORTH

@cython.final
cdef class Pseudocosts:
    cdef double least_cost

    # By side
    cdef readonly double[::1] gains
    cdef readonly double[::1] observations
    cdef readonly double[::1] inferences
    cdef readonly double[::1] visits

    cdef double total_gain, total_observations
    cdef double total_inferences, total_visits

    cpdef void note_gain(self, int j, double distance, double gain) noexcept nogil
    cdef void note_inferences(self, int side, int count, bint is_infeasible) noexcept nogil
    cpdef double expected(self, int j, bint up) noexcept nogil
    cdef double reliability(self, int j) noexcept nogil
    cdef inline double usual_inferences(self) noexcept nogil
    cdef double gain_score(self, double down, double up) noexcept nogil
    cdef double inference_score(self, int j) noexcept nogil
