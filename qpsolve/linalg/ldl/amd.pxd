cimport cython
from libc cimport math
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.buckets cimport Buckets
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.line_storage cimport LineStorage

@cython.final
cdef class MinimumDegree:
    cdef LineStorage lists
    cdef Alarm alarm
    cdef Buckets by_degree
    cdef int[::1] weight, degree, elements, size, outside, seen, code, first_with_code, next_with_code
    cdef int[::1] next_member, last_member, order
    cdef int n, left, placed, stamp

    cdef void load(self, SparseMatrix graph) noexcept nogil
    cdef void eliminate_all(self) noexcept nogil
    cdef void form_element(self, int p) noexcept nogil
    cdef void take_in(self, int p, int first, int last) noexcept nogil
    cdef void measure_elements(self, int p) noexcept nogil
    cdef void update_variable(self, int v, int p) noexcept nogil
    cdef void merge_twins(self, int v) noexcept nogil
    cdef bint has_marked_list(self, int v, int like) noexcept nogil
    cdef void merge(self, int gone, int kept) noexcept nogil
    cdef int finish_element(self, int p, int lowest) noexcept nogil
