"""Exit statuses."""

DONE = 0
NOT_ISOMORPHIC = 1
BAD_INPUT = 2
LIMIT = 3
FAILED = 4
"""GAP, a worker or pyiso itself broke down. This must never read as "not isomorphic"."""
INTERRUPTED = 130
CLOSED_PIPE = 141
TERMINATED = 143
