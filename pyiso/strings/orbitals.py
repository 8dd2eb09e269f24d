"""Colour refinement by a group's orbits on pairs of points."""

from dataclasses import dataclass

import numpy as np

from pyiso._kernels.actions import refine
from pyiso._runtime.arrays import IntArray, ints
from pyiso.groups import perms
from pyiso.groups.group import Group
from pyiso.strings.windows import scrambled, small_hashes

_MOST_ORBITS = 8
_MOST_PAIRS = 1 << 24


@dataclass(frozen=True, slots=True, eq=False)
class Orbitals:
    """The kinds of the pairs that start in a window's largest orbits, by places in the window."""

    window: IntArray
    rows: IntArray
    kinds: IntArray
    """``kinds[k, x]`` is a hash of the orbit of the pair ``(rows[k], x)``."""

    @staticmethod
    def of(group: Group, window: IntArray) -> "Orbitals":
        """Carry the orbits of one point's stabiliser to each other point of its orbit."""
        place = perms.cells_of(group.degree, window)
        rows, kinds = [ints([])], [np.empty((0, len(window)), dtype=np.int32)]
        room = _MOST_PAIRS // len(window)
        for orbit in sorted(group.orbits(window), key=len, reverse=True)[:_MOST_ORBITS]:
            if not 1 < len(orbit) <= room:
                continue
            room -= len(orbit)
            chain = group.chain.rebased(place, orbit[:1])[0]
            suborbits = chain.part(1, len(chain)).orbit_labels()[window]
            hashes = small_hashes(scrambled(orbit[:1]) + suborbits.astype(np.uint64))
            images = place.take(chain.representatives(0, window))
            rows.append(images[:, place[orbit[0]]])
            kinds.append(np.empty_like(images))
            np.put_along_axis(kinds[-1], images, hashes, axis=1)
        return Orbitals(window, np.concatenate(rows), np.concatenate(kinds))

    def refined(self, letters: IntArray) -> tuple[IntArray, int]:
        """Return finer letters with the same automorphisms, and a hash that all images share."""
        colors = np.zeros_like(letters)
        colors[self.window], digest = refine(self.kinds, self.rows, letters[self.window])
        return colors, digest
