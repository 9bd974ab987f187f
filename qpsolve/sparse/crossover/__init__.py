"""From the barrier's optimum to a basis."""
