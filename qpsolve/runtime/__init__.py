"""What the backends share: EXPAND, the iteration log, limits, and the keys of the final tables."""
