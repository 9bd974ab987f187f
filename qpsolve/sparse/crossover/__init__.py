"""Crossover: from the barrier's optimum to a basis."""
