"""Branch and bound. `tree` is the one search; its node order, branching rule and extras are parts.

`solver` puts them together for H02CEF or for the default search, and `level` runs presolve, the root
and the tree on one problem, which a restart or a neighbourhood search does again on a smaller one.
"""
