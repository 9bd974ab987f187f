"""The primal simplex method."""
