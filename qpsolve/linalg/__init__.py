"""Matrices, factorizations and work vectors. Kernels count their work and never print."""
