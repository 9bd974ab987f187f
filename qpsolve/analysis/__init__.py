"""What can be said after a solve: why there is no solution, and how far one holds."""
