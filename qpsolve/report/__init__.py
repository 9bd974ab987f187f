"""The printout and the monitoring file."""
