"""Semi-continuous variables, ordered sets and indicators, as binaries with switches."""
