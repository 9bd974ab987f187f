"""What MPS and LP format share.

A reader cuts its file into `words`, numbers the `names` among them, and collects `records`, which end as a
`table`. `discrete` checks the sets and indicators. `spelling` gives a writer names that its format allows.
"""
