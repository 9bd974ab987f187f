"""The faster methods for a strictly convex problem: the dual active-set method, and block pivoting."""
