"""The sparse LU of a basis: its factorization, FTRAN and BTRAN, and the Forrest-Tomlin update."""
