"""The exceptions that pyiso raises."""


class PyisoError(Exception):
    """Base of every error that pyiso raises on purpose."""


class InputError(PyisoError, ValueError):
    """The input is malformed, or does not fit the call."""


class LimitError(PyisoError):
    """The input, or a step of the work, would pass one of ``pyiso.limits``."""


class Timeout(PyisoError):
    """The call's ``timeout`` ran out. No partial result exists."""


class GapError(PyisoError):
    """GAP reported an error, died, or could not be started."""
