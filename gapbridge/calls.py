"""The typed, cached calls into gap_pkg/gap/structure.gi, on one shared session.

A group is given by its generators, as lists of images, and its exact order, which saves GAP from
proving a stabiliser chain.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from gapbridge.process import Poll
from gapbridge.session import Gap, keep_waiting

Generators: TypeAlias = Sequence[Sequence[int]]

shared = Gap()


@dataclass(frozen=True, slots=True)
class Socle:
    """The socle of a primitive group, and the O'Nan–Scott type that it shows."""

    generators: list[list[int]]
    order: int
    onan_scott: str
    """GAP's name of the type: "1", "2", "3a", "3b", "4a", "4b", "4c" or "5"."""


@dataclass(frozen=True, slots=True)
class LibraryEntry:
    """A group's place in GAP's library: it is ``PrimitiveGroup(degree, number)``."""

    number: int
    name: str | None


@dataclass(frozen=True, slots=True)
class SimpleGroup:
    """A finite simple group, in the terms of GAP's ``IsomorphismTypeInfoFiniteSimpleGroup``."""

    series: str
    parameters: list[int]
    order: int
    name: str


def socle(generators: Generators, order: int, poll: Poll = keep_waiting) -> Socle:
    """Return the socle of a primitive group.

    >>> socle([[1, 2, 3, 0], [1, 0, 2, 3]], 24).order
    4
    """
    return Socle(**_ask("PYISO_Socle", generators, order, poll))


def library_entry(
    generators: Generators, order: int, poll: Poll = keep_waiting
) -> LibraryEntry | None:
    """Identify a primitive group, or return None if the library does not reach its degree.

    >>> library_entry([[1, 2, 3, 4, 0], [0, 2, 4, 1, 3]], 20)
    LibraryEntry(number=3, name='AGL(1, 5)')
    """
    found = _ask("PYISO_LibraryEntry", generators, order, poll)
    return None if found is None else LibraryEntry(**found)


def composition_factors(
    generators: Generators, order: int, poll: Poll = keep_waiting
) -> list[SimpleGroup]:
    """Return the composition factors of a group, from the top down.

    >>> [factor.name for factor in composition_factors([[1, 2, 3, 4, 0], [1, 0, 2, 3, 4]], 120)]
    ['C2', 'A5']
    """
    found = _ask("PYISO_CompositionFactors", generators, order, poll)
    return [SimpleGroup(**factor) for factor in found]


def _ask(function: str, generators: Generators, order: int, poll: Poll) -> Any:
    group = {"generators": generators, "order": order}
    return shared.call(function, group, poll=poll, cached=True)
