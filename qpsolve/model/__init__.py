"""What goes into a solve and what comes out, and the check that stands between them."""
