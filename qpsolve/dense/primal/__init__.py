"""The primal active-set method of E04MFF, E04NFF and E04NCF."""
