"""The permutations of the variables that leave a problem as it is, and the bounds that follow from them."""
