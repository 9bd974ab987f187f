"""The barrier (interior-point) method, and the polishing of its answer."""
