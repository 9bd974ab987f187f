"""Searches for good points that prove nothing, and the scheduler that shares work among them."""
