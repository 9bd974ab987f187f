"""Every option declared once, the reader of option files, and the table of routines."""
