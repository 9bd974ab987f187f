"""Branch and bound. There is one `tree`; H02CEF's documented search is a setting of it, with no extras.

`solver` is the entry point. A `mip_solve` runs presolve, the `root` and the tree on one problem, and a
restart or a sub-MIP is another of them on a smaller one. Their `parameters` are all in one module.
"""
