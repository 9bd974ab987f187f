"""What the methods share: the loop and its limits, the log, EXPAND, certification, and the tables' keys."""
