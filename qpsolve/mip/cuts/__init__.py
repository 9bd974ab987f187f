"""Cutting planes, all of which hold in the whole tree.

The separators `paths`, `cut_sets`, `tableau` and `zero_half` each find sums of the LP's rows that promise a
cut at the `point`. The `generator` turns a sum into a mixed `knapsack` by bound substitution, strengthens
that by `rounding`, `cover` or `mixing`, and turns it back. `variable_bounds` offers those bounds themselves.
`selection` picks the cuts that the LP gets, and the `pool` remembers them. `separation` is one such round,
and `rounds` decides when there is another.
"""
