"""Printouts as references: reading ours and NAG's, and comparing two by their numbers."""
