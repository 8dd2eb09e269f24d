"""Progress of a long call, as a line on standard error or through a callback."""

import time
from collections.abc import Callable
from typing import Any, TypeAlias

from pyiso._runtime.errors import InputError

Progress: TypeAlias = bool | Callable[[str, float], object] | None
"""True for a line on standard error, or a function of the activity and the seconds so far."""

QUIET_SECONDS = 2.0
_INTERVAL_SECONDS = 0.2


class Reporter:
    """Stays silent for ``QUIET_SECONDS``, then reports a few times a second."""

    def __init__(self, progress: Progress) -> None:
        if progress is not True and not callable(progress):
            raise InputError(f"progress must be True, False or a function, not {progress!r}")
        self._report = progress if callable(progress) else self._draw
        self._started = time.monotonic()
        self._due = self._started + QUIET_SECONDS
        self._activity = "working"
        self._line: Any = None

    def tick(self, activity: str | None) -> None:
        """Note what is being done, and report it if a report is due."""
        self._activity = activity or self._activity
        now = time.monotonic()
        if now >= self._due:
            self._due = now + _INTERVAL_SECONDS
            self._report(self._activity, now - self._started)

    def close(self) -> None:
        """Erase the line, if one was drawn."""
        if self._line is not None:
            self._line.close()

    def _draw(self, activity: str, seconds: float) -> None:
        if self._line is None:
            from tqdm import tqdm

            self._line = tqdm(bar_format="{desc}", leave=False)
        self._line.set_description_str(f"pyiso: {activity}, {seconds:.0f} s")
