"""Elementary abelian groups as matrices over GF(p).

Each orbit of such a group is a vector space, on which every element is a translation. An element
is then one long vector, and the group is the row space of a matrix.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pyiso._kernels.linear import eliminate
from pyiso._runtime.arrays import IntArray, ints
from pyiso._runtime.control import checkpoint
from pyiso.groups import perms

Matrix: TypeAlias = NDArray[np.int16]

_LARGEST_ORBIT = 1024  # an orbit's addition table must stay small


@dataclass(frozen=True, slots=True, eq=False)
class Space:
    """The vectors of one dimension, numbered by their digits, the lowest first."""

    digits: Matrix
    powers: IntArray
    sums: IntArray
    """The addition table."""


@lru_cache(maxsize=16)
def _space(prime: int, dimension: int) -> Space:
    powers = ints(prime ** np.arange(dimension))
    digits = (np.arange(prime**dimension)[:, None] // powers % prime).astype(np.int16)
    return Space(digits, powers, ints((digits[:, None] + digits) % prime @ powers))


@dataclass(frozen=True, slots=True, eq=False)
class Translations:
    """An elementary abelian group. Its coordinates depend on the group, not on its generators."""

    degree: int
    prime: int
    orbits: list[tuple[IntArray, Space]]
    """The points of each orbit that is no fixed point, in the order of their vectors."""
    basis: Matrix

    @property
    def order(self) -> int:
        """The number of elements."""
        return int(self.prime ** len(self.basis))

    def shifts(self, rows: Matrix) -> list[IntArray]:
        """Return for each orbit the number of the vector that each row adds there."""
        cuts = np.cumsum([len(space.powers) for _, space in self.orbits])[:-1]
        parts = zip(np.split(rows, cuts, axis=1), self.orbits, strict=True)
        return [ints(part @ space.powers) for part, (_, space) in parts]

    def permutations(self, rows: Matrix) -> IntArray:
        """Return the permutation of each row."""
        result = np.tile(perms.identity(self.degree), (len(rows), 1))
        for (points, space), shifts in zip(self.orbits, self.shifts(rows), strict=True):
            checkpoint()
            result[:, points] = points[space.sums[shifts]]
        return result


def as_translations(generators: IntArray) -> Translations | None:
    """Return the group as a matrix, or None unless it is elementary abelian with small orbits.

    >>> as_translations(ints([[1, 0, 3, 2, 5, 4], [2, 3, 0, 1, 5, 4]])).basis.tolist()
    [[1, 0, 1], [0, 1, 1]]
    """
    degree = generators.shape[1]
    labels = perms.orbit_labels(generators)
    sizes = np.bincount(labels)[labels]
    if not 1 < sizes.max(initial=0) <= _LARGEST_ORBIT:
        return None
    first = generators[0]
    if not np.array_equal(first.take(generators), generators.take(first, axis=1)):
        return None
    prime = next(p for p in range(2, _LARGEST_ORBIT) if sizes.max() % p == 0)
    orbits, columns = [], []
    vector_of = perms.identity(degree)
    for orbit in perms.classes(perms.identity(degree)[sizes > 1], labels):
        checkpoint()
        found = _coordinates(generators, orbit, prime)
        if found is None:
            return None
        points, space = found
        vector_of[points] = perms.identity(len(points))
        shifts = vector_of[generators[:, points[0]]]
        if not np.array_equal(generators[:, points], points[space.sums[shifts]]):
            return None
        orbits.append(found)
        columns.append(space.digits[shifts])
    matrix = np.ascontiguousarray(np.hstack(columns))
    return Translations(degree, prime, orbits, matrix[: eliminate(matrix, prime, *matrix.shape)])


def _coordinates(
    generators: IntArray, orbit: IntArray, prime: int
) -> tuple[IntArray, Space] | None:
    """Order an orbit as a space, supposing that the generators are translations.

    The origin is the least point, and each basis vector the least point outside the span so far.
    """
    layers, dimension = orbit[:1], 0
    while len(layers) < len(orbit):
        is_new = (generators[:, orbit[0], None] != layers).all(axis=1)
        step, multiples = generators[is_new.argmax()], [layers]
        for _ in range(prime - 1):
            multiples.append(step[multiples[-1]])
        layers, dimension = np.concatenate(multiples), dimension + 1
    if not np.array_equal(np.sort(layers), orbit):
        return None
    space = _space(prime, dimension)
    span = [0]
    for vector in layers.argsort().tolist():
        if vector not in span:
            for k in range((prime - 1) * len(span)):
                span.append(int(space.sums[span[k], vector]))
    return layers[span], space
