"""The exit codes that no `Result` has. Those of the statuses are in `model.result`."""

DIFFERENT = 1
BAD_INPUT = 2
CRASHED = 6
INTERRUPTED = 130  # 128 + SIGINT, as a shell reports it
CLOSED_PIPE = 141  # 128 + SIGPIPE
