import numpy as np


def market_split(rows=4, columns=30):
    """Cornuéjols and Dawande's small, hard problem: Ax as near to b as binaries can bring it."""
    A = np.random.default_rng(0).integers(0, 100, (rows, columns))
    return A, A.sum(axis=1) // 2
