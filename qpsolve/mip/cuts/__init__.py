"""Cutting planes at the root.

`separator` makes equations from rows, from paths of rows, and from the simplex tableau (Gomory's cuts).
`knapsack` turns each into a mixed knapsack over nonnegative variables, which `rounding` and `cover`
strengthen, and then back. `selection` picks the cuts that the LP gets.
"""
