"""Presolve: each file has one kind of reduction with its undo step, which restores duals and states too.

`reducible` is the problem that they shrink, `trail` their record, and `presolver` runs them in rounds.
"""
