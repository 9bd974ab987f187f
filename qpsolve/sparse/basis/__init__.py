"""The basis that all sparse methods share: its matrix, its factors, and how the first one is chosen."""
