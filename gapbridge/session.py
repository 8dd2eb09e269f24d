"""Calls into GAP: one at a time, on a process that is replaced whenever it is lost."""

import hashlib
import os
import threading
import weakref
from collections import OrderedDict
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Self

from gapbridge import wire
from gapbridge.errors import BridgeError
from gapbridge.locate import LOADER, gap_command
from gapbridge.process import POLL_SECONDS, Poll, Process

_ANSWER = b"\n@pyiso answer "
_CACHE_BYTES = 1 << 26
_ENTRY_BYTES = 256  # about what one cache entry takes besides its answer

_sessions: "weakref.WeakSet[Gap]" = weakref.WeakSet()


def keep_waiting() -> None:
    """The poll function that never stops a call."""


class Gap:
    """A GAP session that starts on first use, and is safe under threads and fork.

    ``command`` starts GAP (by default ``PYISO_GAP``, else the bundled one). GAP reads ``files``
    at every start, after loading the package.

    >>> with Gap() as gap:
    ...     gap.call("Binomial", 10, 3)
    120
    """

    def __init__(self, command: Sequence[str] | None = None, files: Sequence[Path] = ()) -> None:
        self._command = command
        self._files = [str(path.resolve()) for path in (LOADER, *files)]
        self._process: Process | None = None
        self._lock = threading.Lock()
        self._cache: OrderedDict[bytes, bytes] = OrderedDict()
        self._cached_bytes = 0
        _sessions.add(self)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def pid(self) -> int | None:
        """The process id of GAP, or None while none runs."""
        process = self._process
        return process.pid if process is not None and process.is_running() else None

    def call(
        self, function: str, *arguments: object, poll: Poll = keep_waiting, cached: bool = False
    ) -> Any:
        """Return the value of a global GAP function on plain data (see ``wire``).

        With ``cached``, a request that was answered recently does not reach GAP again.
        """
        request = f"PYISO_Answer({wire.encode(function)},{wire.encode(arguments)});"
        key = hashlib.sha256(request.encode()).digest()
        answer = self._cache.get(key) if cached else None
        if answer is None:
            while not self._lock.acquire(timeout=POLL_SECONDS):
                poll()
            try:
                answer = self._cache.get(key) if cached else None
                if answer is None:
                    answer = self._ask(request, poll)
                    if cached:
                        self._remember(key, answer)
            finally:
                self._lock.release()
        return wire.decode(answer)

    def close(self) -> None:
        """Stop GAP, once no call is running. A later call starts it again."""
        with self._lock:
            self._discard()

    def _ask(self, request: str, poll: Poll) -> bytes:
        try:
            printed = self._running(poll).run(request, poll)
        except BaseException:
            self._discard()
            raise
        return _answer_in(printed)

    def _running(self, poll: Poll) -> Process:
        if self._process is None or not self._process.is_running():
            self._discard()
            self._process = Process(self._command or gap_command(), self._files)
            printed = self._process.run('PYISO_Answer("ReturnTrue",[]);', poll)
            _answer_in(printed, "GAP could not load the pyiso package")
        return self._process

    def _discard(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.stop()

    def _remember(self, key: bytes, answer: bytes) -> None:
        self._cache[key] = answer
        self._cached_bytes += len(answer) + _ENTRY_BYTES
        while self._cache and self._cached_bytes > _CACHE_BYTES:
            self._cached_bytes -= len(self._cache.popitem(last=False)[1]) + _ENTRY_BYTES


def _answer_in(printed: bytes, failure: str = "GAP reported an error") -> bytes:
    """Return the answer at the end of GAP's output; without one, the output tells what failed."""
    _, found, answer = printed.rpartition(_ANSWER)
    if not found:
        message = printed.decode(errors="replace").strip().removeprefix("Error, ")
        raise BridgeError(f"{failure}: {message[:2000]}")
    return answer


def _after_fork() -> None:
    """Replace the locks, which threads that did not survive the fork may hold."""
    for session in _sessions:
        session._lock = threading.Lock()


os.register_at_fork(after_in_child=_after_fork)
