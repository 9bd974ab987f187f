"""The sparse backend: active-set methods on Ax - s = 0, with an LU factorization of the basis."""
