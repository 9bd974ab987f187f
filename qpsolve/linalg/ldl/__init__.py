"""The sparse LDLᵀ of a quasi-definite matrix: ordering, symbolic analysis and numeric factorization."""
