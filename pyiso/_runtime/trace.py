"""The record of a recursion, for ``trace=``."""

import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field


@dataclass(slots=True)
class Step:
    """One node of the recursion tree."""

    rule: str
    facts: dict[str, object]
    seconds: float = 0.0
    children: list["Step"] = field(default_factory=list)


class Trace:
    """Collects the steps of the calls that it is passed to."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.steps: list[Step] = []
        self._open: list[Step] = []

    @contextmanager
    def _record(self, rule: str, facts: dict[str, object]) -> Iterator[Step]:
        node = Step(rule, facts)
        self.counts[rule] += 1
        (self._open[-1].children if self._open else self.steps).append(node)
        self._open.append(node)
        started = time.perf_counter()
        try:
            yield node
        finally:
            node.seconds = time.perf_counter() - started
            self._open.pop()
