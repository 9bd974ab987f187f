"""The printout and the monitoring file.

`printout` decides what is written where. The lines come from the `Layout` that the routines' table names:
one of `dense`, `sparse` and `integer`, or for the monitoring file a subclass of it. `summary` stands in
for the whole printout.
"""
