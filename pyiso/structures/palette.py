"""Number arbitrary values so that equal values, and only those, get equal numbers."""

from collections.abc import Hashable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from pyiso._runtime import control
from pyiso._runtime.arrays import IntArray, ints
from pyiso._runtime.errors import InputError
from pyiso._runtime.limits import limits
from pyiso.structures.values import encode_value, plain

Column: TypeAlias = Sequence[Any] | NDArray[Any]
"""One value for each vertex, or for each edge."""

_Item = TypeVar("_Item")
_BLOCK = 10_000
_ATOMS = frozenset({int, str, bool, bytes, type(None)})
_NAN = object()


def blocks(items: Sequence[_Item]) -> Iterator[Sequence[_Item]]:
    """Cut a long sequence into slices, with a checkpoint before each."""
    for start in range(0, len(items), _BLOCK):
        control.checkpoint()
        yield items[start : start + _BLOCK]


def number_jointly(
    columns: Sequence[Column], *, ordered: bool = False
) -> tuple[list[IntArray], list[Any]]:
    """Return each column as numbers from 0, and the value that each number stands for.

    Values compare with ``==``, whether hashable or not, and all NaNs are equal. With ``ordered``
    the numbers follow the order of ``encode_value``, so they depend on the set of values alone.

    >>> number_jointly([["b", [1], "a"], [[1], "b"]], ordered=True)[1]
    ['a', 'b', [1]]
    """
    local = [_number(column) for column in columns]
    joint, palette = _number_values([value for _, values in local for value in values])
    if ordered and palette:
        keys = [encode_value(value) for block in blocks(palette) for value in block]
        order = sorted(range(len(keys)), key=keys.__getitem__)
        palette = [palette[index] for index in order]
        joint = ints(np.argsort(order))[joint]
    numbered, start = [], 0
    for numbers, values in local:
        numbered.append(joint[start : start + len(values)][numbers])
        start += len(values)
    return numbered, palette


def all_zero(colors: Column | None) -> bool:
    """Whether a column of colours says no more than None does."""
    if colors is None or isinstance(colors, np.ndarray):
        return colors is None or not colors.any()
    return all(_frozen(color) == 0 for color in colors)


def _number(column: Column) -> tuple[IntArray, list[Any]]:
    if not isinstance(column, np.ndarray):
        return _number_values(column)
    if column.dtype.kind == "i" and column.size and 0 <= column.min() <= column.max() < len(column):
        used = np.bincount(column) > 0
        return ints(np.cumsum(used) - 1)[column], np.flatnonzero(used).tolist()
    values, numbers = np.unique(column, return_inverse=True)
    return ints(numbers), values.tolist()


def _number_values(column: Sequence[Any]) -> tuple[IntArray, list[Any]]:
    index: dict[Hashable, int] = {}
    numbers: list[int] = []
    for block in blocks(column):
        keys = block if _ATOMS.issuperset(map(type, block)) else map(_frozen, block)
        numbers += [index.setdefault(key, len(index)) for key in keys]
    result = ints(numbers)
    example = np.empty(len(index), np.intp)
    example[result] = np.arange(len(result))
    return result, [column[position] for position in example.tolist()]


def _frozen(value: Any, depth: int = 0) -> Hashable:
    """Return a hashable stand-in that is equal exactly when the values are."""
    if type(value) in _ATOMS:
        return value  # type: ignore[no-any-return]
    value = plain(value)
    if isinstance(value, float | np.floating):
        return _NAN if value != value else value
    if isinstance(value, Decimal):
        return _NAN if value.is_nan() else value
    if isinstance(value, complex) and value != value:
        return (complex, encode_value(value)) if value.imag else _NAN
    if isinstance(value, bytearray):
        return bytes(value)
    if not isinstance(value, tuple | list | Set | Mapping):
        return _hashable(value)
    depth += 1
    limits.check("nesting", depth, "the nesting of a value")
    if isinstance(value, Mapping):
        return dict, frozenset([_frozen(pair, depth - 1) for pair in value.items()])
    items = [_frozen(item, depth) for item in value]
    if isinstance(value, Set):
        return set, frozenset(items)
    return (tuple if isinstance(value, tuple) else list), *items


def _hashable(value: Any) -> Hashable:
    try:
        hash(value)
    except TypeError:
        return _Unhashable(value)
    return cast(Hashable, value)


class _Unhashable:
    """Lets a dict compare objects that offer ``==`` and no hash."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __hash__(self) -> int:
        return 0

    def __eq__(self, other: object) -> bool:
        control.checkpoint()
        if not isinstance(other, _Unhashable):
            return False
        try:
            return self.value is other.value or bool(self.value == other.value)
        except (TypeError, ValueError) as error:
            kind = type(self.value).__name__
            raise InputError(f"values of type {kind} cannot be compared: {error}") from None
