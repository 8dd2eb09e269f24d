"""Run tasks on any ``concurrent.futures`` executor, with a bounded number in flight."""

import logging
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    wait,
)
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar

from pyiso._runtime import control
from pyiso._runtime.errors import InputError, PyisoError

Task = TypeVar("Task")
Result = TypeVar("Result")

_POLL_SECONDS = 0.1
_CONNECT_SECONDS = 10.0
_TASKS_PER_WORKER = 4
_ASSUMED_WORKERS = 32


@contextmanager
def open_executor(jobs: int = 1, scheduler: str | None = None) -> Iterator[Executor | None]:
    """Give a Dask cluster's executor, or ``jobs`` local processes, or None for this process."""
    if scheduler is not None:
        with _dask_executor(scheduler) as executor:
            yield executor
    elif jobs > 1:
        from pyiso._api.local_pool import LocalPool

        with LocalPool(jobs) as executor:
            yield executor
    else:
        yield None


def bounded_map(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    executor: Executor | None,
    *,
    ordered: bool = True,
) -> Generator[Result, None, None]:
    """Yield ``function(task)`` for each task: in order, or else as they finish.

    Unlike ``Executor.map``, this draws only a few tasks ahead for each worker, so ``tasks`` may be
    an endless stream. The wait can be stopped by a timeout, and cancels what has not started.

    >>> list(bounded_map(abs, [-1, 2, -3], None))
    [1, 2, 3]
    """
    if executor is None:
        yield from map(function, tasks)
        return
    in_flight = _TASKS_PER_WORKER * getattr(executor, "_max_workers", _ASSUMED_WORKERS)
    unsent = iter(tasks)
    pending: deque[Future[Result]] = deque()
    try:
        while True:
            for task in islice(unsent, in_flight - len(pending)):
                pending.append(executor.submit(function, task))
            if not pending:
                return
            finished = _first_finished([pending[0]] if ordered else list(pending))
            pending.remove(finished)
            yield finished.result()
    except BrokenExecutor as error:
        raise PyisoError("a worker process died, perhaps for lack of memory") from error
    finally:
        for future in pending:
            future.cancel()


def _first_finished(futures: list[Future[Result]]) -> Future[Result]:
    while True:
        control.checkpoint()
        for future in futures:
            if future.done():
                return future
        wait(futures, _POLL_SECONDS, FIRST_COMPLETED)


@contextmanager
def _dask_executor(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("--scheduler needs Dask: install pyiso with its [dask] extra") from None
    for name in "distributed", "distributed.client":  # They log tracebacks while they retry.
        logging.getLogger(name).setLevel(logging.CRITICAL)
    left = control.time_left()
    patience = _CONNECT_SECONDS if left is None else min(left, _CONNECT_SECONDS)
    try:
        client = Client(address, timeout=patience, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        control.checkpoint()
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]
        except KilledWorker as error:
            raise PyisoError("one task kept killing its Dask worker") from error
        except CancelledError as error:
            raise PyisoError(f"lost the Dask scheduler at {address}") from error
