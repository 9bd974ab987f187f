"""Dense kernels and factorizations, as plain loops and on BLAS."""
