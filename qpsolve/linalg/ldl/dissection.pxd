cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.ldl.coarsening cimport Hierarchy
from qpsolve.linalg.ldl.separator cimport Separator

cdef double DENSE_FACTOR, LARGE_SHARE, inf
cdef int LEAF_SIZE, MOST_DEPTH, SEPARATOR, NODE_WORK, ENTRY_WORK, OPEN, LEAF, TWIN

@cython.final
cdef class Dissection:
    cdef SparseMatrix graph
    cdef int n
    cdef int tries

    # By node of the graph
    cdef int[::1] depth
    cdef int[::1] leader
    cdef int[::1] weight
    cdef int[::1] reached
    cdef int[::1] number
    cdef int[::1] hash
    cdef int[::1] seen

    # The component that is being split
    cdef Hierarchy part
    cdef Separator separator
    cdef int[::1] nodes
    cdef double best_cost

    cdef inline int degree(self, int v) noexcept nogil
    cdef void set_aside_dense_nodes(self) noexcept nogil
    cdef void find_twins(self) noexcept nogil
    cdef bint are_twins(self, int v, int u) noexcept nogil
    cdef void dissect(self) noexcept nogil
    cdef int load_component(self, int root, int depth) noexcept nogil
    cdef void split(self, int size, int depth) noexcept nogil
    cdef void keep_if_best(self, double cost, int depth) noexcept nogil
