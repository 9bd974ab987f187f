"""From a problem and options to a checked result: `plan` chooses, `run` solves, `conclude` checks."""
