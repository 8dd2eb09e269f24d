"""The exception that the bridge raises."""


class BridgeError(Exception):
    """GAP reported an error, died, or could not be started."""
