cimport cython
from libc cimport math
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.dual.simplex cimport DualSimplex

cdef int BASIC, FREQUENCY, SQUARE_WORK, ROW_WORK
cdef double EPS, SMALLEST_POINT, LARGEST_POINT, LARGEST_CHORD, LEAST_ON, TOKEN_LIFT, VISIBLE, MOST_MAGNIFIED
cdef double LONGEST_STRIDE, inf

@cython.final
cdef class Tangents:
    cdef DualSimplex dual
    cdef Basis basis
    cdef int count
    cdef int slots
    cdef int first_column
    cdef int first_row

    # By square
    cdef int[::1] variable
    cdef int[::1] is_integer
    cdef int[::1] literal
    cdef double[::1] off_lower, off_upper
    cdef double[::1] lower, upper
    cdef double[::1] unit
    cdef double[::1] cost
    cdef float[::1] wanted
    cdef double[::1] shortfall

    # By slot
    cdef float[::1] held
    cdef float[::1] loaded
    cdef unsigned char[::1] held_bytes, loaded_bytes
    cdef int[::1] written

    cdef double slope
    cdef double limit
    cdef double lift

    cdef double total
    cdef int violated
    cdef readonly long long added

    cdef void aim(self, int k, double point) noexcept nogil
    cdef void describe(self, int k, double point) noexcept nogil
    cdef double measure(self, double[::1] x) noexcept nogil
    cdef double best_point(self, int k, double x, double off) noexcept nogil
    cdef int add(self, double least) noexcept nogil
    cdef double row_scale(self, int k, double violation) noexcept nogil
    cdef int slot_to_replace(self, int k) noexcept nogil
    cdef double usefulness(self, int k, int slot) noexcept nogil
    cdef void write(self, int slot, double point, double scale) noexcept nogil
    cdef void save(self, unsigned char[::1] packed, int first) noexcept nogil
    cdef void load(self, unsigned char[::1] packed, int first) noexcept nogil
