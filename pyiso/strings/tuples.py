"""Invariants of points under a multiply transitive group, whose orbits on pairs tell nothing.

If the group is t-transitive and no more, the stabiliser of t points has small orbits: the rest of
an octad for M24, the fourth point of a plane for an affine group. The letters there are an
invariant of a tuple of t points.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyiso._kernels.actions import tuple_hashes
from pyiso._runtime.arrays import IntArray, ints
from pyiso.groups import perms
from pyiso.groups.group import Group
from pyiso.strings.windows import small_hashes

_LEAST_TRANSITIVITY = 3  # below this, the stabiliser of one point has orbitals to refine by
_SAMPLED_POINTS = 8


@dataclass(frozen=True, slots=True, eq=False)
class Tuples:
    """Elements that carry the first t points to any others, and the small orbits beyond those."""

    carriers: IntArray
    sample: IntArray
    kinds: IntArray

    @staticmethod
    def of(group: Group) -> "Tuples | None":
        """Return None unless the group is triply transitive and no giant."""
        degree, points = group.degree, perms.identity(group.degree)
        if group.order < degree * (degree - 1) * (degree - 2) or group.is_giant():
            return None
        carriers: list[IntArray] = []
        while group.is_transitive(points[len(carriers) :]):
            base = len(carriers)
            chain = group.chain.rebased(points, points[base : base + 1])[0]
            carriers.append(chain.representatives(0, points)[chain.level(0)[1]])
            group = Group.of_chain(chain.part(1, len(chain)))
        if len(carriers) < _LEAST_TRANSITIVITY:
            return None
        orbits = sorted(group.orbits(points[len(carriers) :]), key=len)[:-1]
        count = max(1, int(np.sum(np.cumsum([len(o) for o in orbits]) <= _SAMPLED_POINTS)))
        sample = np.concatenate(orbits[:count])
        kinds = small_hashes(group.orbit_labels[sample])
        return Tuples(ints(carriers[:-1]), carriers[-1].take(sample, axis=1), kinds)

    def hashes(self, colors: NDArray[np.uint64]) -> NDArray[np.uint64]:
        """Hash each point of the rarest colour, by the tuples that take the rarest colours."""
        _, ranks, counts = np.unique(colors, return_inverse=True, return_counts=True)
        letters = small_hashes(ints(ranks))
        wanted = letters[np.lexsort((ranks, counts[ranks]))[: len(self.carriers) + 1]]
        return tuple_hashes(self.carriers, self.sample, self.kinds, letters, wanted)
