"""From bytes to numbered lines and numbers, and the error that names file and line."""
