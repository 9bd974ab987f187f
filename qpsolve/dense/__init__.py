"""The dense backend: one active-set method for E04MFF, E04NFF and E04NCF, and a dual one for speed."""
