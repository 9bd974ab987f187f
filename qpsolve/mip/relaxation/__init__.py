"""The solvers of a node, and what their answers prove."""
