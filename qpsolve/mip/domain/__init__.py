"""The bounds at a node, why each holds, and what follows from them."""
