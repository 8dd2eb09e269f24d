"""Questions to GAP about a group, under the running call's timeout and with pyiso's errors."""

from collections.abc import Callable
from typing import TypeVar

from gapbridge import BridgeError
from pyiso._runtime.control import checkpoint
from pyiso._runtime.errors import GapError
from pyiso.groups.group import Group

Answer = TypeVar("Answer")


def ask_gap(
    question: Callable[[list[list[int]], int, Callable[[], None]], Answer], group: Group
) -> Answer:
    """Apply one of gapbridge's typed calls to a group."""
    try:
        return question(group.generators.tolist(), group.order, lambda: checkpoint("GAP"))
    except BridgeError as error:
        raise GapError(str(error)) from None
