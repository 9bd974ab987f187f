cimport cython
from libc cimport math
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.buckets cimport Buckets
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.line_storage cimport LineStorage

cdef double DENSE_FACTOR, DENSE_EXCESS
cdef int MOST_SHARERS, KEYS_PER_DEGREE, ENTRY_WORK, LIST_OVERHEAD

@cython.final
cdef class MinimumDegree:
    cdef SparseMatrix graph
    cdef int n
    cdef bint by_fill
    cdef int current_stage
    cdef LineStorage lists
    cdef int remaining
    cdef int[::1] order
    cdef int placed

    # By variable
    cdef int[::1] weight
    cdef int[::1] degree
    cdef int[::1] key
    cdef int[::1] stage
    cdef Buckets by_key
    cdef int filed
    cdef int lowest
    cdef int[::1] element_count
    cdef int[::1] next_member, last_member

    # By element
    cdef int[::1] size
    cdef int[::1] outside

    # To find equal lists
    cdef int[::1] hash
    cdef int[::1] first_with_hash, next_with_hash

    cdef int stamp
    cdef int[::1] seen
    cdef readonly long long work
    cdef Alarm alarm

    cdef void load(self, SparseMatrix graph) noexcept nogil
    cdef inline int score(self, int v, int joined) noexcept nogil
    cdef inline void file(self, int v) noexcept nogil
    cdef inline void withdraw(self, int v) noexcept nogil
    cdef int choose_pivot(self) noexcept nogil
    cdef void eliminate_all(self) noexcept nogil
    cdef void form_element(self, int p) noexcept nogil
    cdef void gather_variables(self, int p, int first, int last) noexcept nogil
    cdef void compute_set_differences(self, int p) noexcept nogil
    cdef void update_variable(self, int v, int p) noexcept nogil
    cdef void merge_indistinguishable(self, int v) noexcept nogil
    cdef bint has_marked_list(self, int v, int like) noexcept nogil
    cdef void merge(self, int gone, int kept) noexcept nogil
    cdef void finish_element(self, int p) noexcept nogil
