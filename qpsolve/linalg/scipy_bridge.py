"""What lets SciPy take a `SparseMatrix` for one of its own, without being imported for it."""

import sys
from abc import ABC, ABCMeta
from functools import cache
from typing import Any


def class_for_scipy(own: type) -> type:
    """The `__class__` with which `scipy.sparse.issparse` is true.

    `isinstance` reads that attribute, so this runs just in time whichever package was imported first.
    """
    csc_array = getattr(sys.modules.get("scipy.sparse"), "csc_array", None)
    return own if csc_array is None else introduced(own, csc_array)


@cache
def introduced(own: type, csc_array: type) -> type:
    """Before SciPy 1.16 the base of its formats takes no virtual subclass, so it stands in for ours."""
    base = next(base for base in reversed(csc_array.__mro__) if hasattr(base, "asformat"))
    abstract = [above for above in base.__mro__[1:] if isinstance(above, ABCMeta) and above is not ABC]
    for above in abstract:
        above.register(own)
    return own if abstract else base


def scipy_copy(matrix: Any) -> Any:
    """A `csc_array` with sorted rows. SciPy sorts in place, and our matrices share their index arrays."""
    from scipy.sparse import csc_array

    array = csc_array((matrix.data, matrix.indices, matrix.indptr), shape=matrix.shape, copy=True)
    array.sort_indices()
    return array
