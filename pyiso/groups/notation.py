"""GAP's cycle notation, which counts from 1. It is parsed and never evaluated."""

import re
from collections.abc import Iterable, Sequence

from pyiso._runtime.control import checkpoint
from pyiso._runtime.errors import InputError
from pyiso._runtime.limits import limits

Cycles = list[list[int]]
"""The disjoint cycles of one permutation, counted from 0."""

_NOISE = re.compile(r"\\\r?\n|#[^\n]*")
_WRAPPERS = (
    re.compile(r"Group\s*\(\s*\[(.*)\]\s*(?:,\s*\(\s*\)\s*)?\)", re.DOTALL),
    re.compile(r"Group\s*\((.*)\)", re.DOTALL),
    re.compile(r"\[(.*)\]", re.DOTALL),
)
_CYCLE = re.compile(r"\(([^()]*)\)\s*(,?)\s*")
_POINT = re.compile(r"\s*([0-9]{1,18})\s*")


def parse_generators(text: str) -> list[Cycles]:
    """Read ``Group(...)``, a list of permutations, or permutations separated by commas.

    >>> parse_generators("Group([ (1,2)(3,4), (), (2,3) ]);")
    [[[0, 1], [2, 3]], [], [[1, 2]]]
    """
    if not isinstance(text, str):
        raise InputError(f"GAP notation must be a string, not {type(text).__name__}")
    body = _NOISE.sub("", text).strip().rstrip(";").strip()
    if not body:
        raise InputError("the GAP notation is empty; the trivial group is Group(())")
    for wrapper in _WRAPPERS:
        if match := wrapper.fullmatch(body):
            body = match[1].strip()
            break
    generators: list[Cycles] = []
    position, is_open = 0, False
    while position < len(body):
        checkpoint()
        match = _CYCLE.match(body, position)
        if match is None or (match[2] and match.end() == len(body)):
            found = body[position : position + 30]
            raise InputError(f"expected GAP's cycles, as in Group((1,2),(1,2,3)), at {found!r}")
        if not is_open:
            generators.append([])
        if match[1].strip():
            generators[-1].append(_parse_cycle(match[1]))
        position, is_open = match.end(), not match[2]
    for cycles in generators:
        _check_disjoint(cycles)
    return generators


def _parse_cycle(text: str) -> list[int]:
    cycle = []
    for item in text.split(","):
        match = _POINT.fullmatch(item)
        if match is None or int(match[1]) == 0:
            raise InputError(
                f"a point in GAP's cycles is a whole number from 1, not {item.strip()[:30]!r}"
            )
        cycle.append(int(match[1]) - 1)
    limits.check("degree", max(cycle) + 1, "the degree")
    return cycle


def _check_disjoint(cycles: Cycles) -> None:
    seen = set()
    for point in (point for cycle in cycles for point in cycle):
        if point in seen:
            raise InputError(f"the cycles of one permutation have the point {point + 1} twice")
        seen.add(point)


def format_cycles(cycles: Iterable[Sequence[int]]) -> str:
    """Write one permutation.

    >>> format_cycles([[0, 1], [2, 4, 3]]), format_cycles([])
    ('(1,2)(3,5,4)', '()')
    """
    return "".join(f"({','.join(str(point + 1) for point in cycle)})" for cycle in cycles) or "()"
