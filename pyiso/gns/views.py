"""A string as seen from a test set: colour refinement on the set's first window.

Each letter in the window is extended by a hash of the letters around it, where the orbits of the
set's stabiliser on pairs of points stand for the kinds of edges. An element that respects the
window's letters also respects their hashes. So certificates and comparisons come out the same,
while Luks reduction can discard most cosets unseen.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pyiso._kernels.actions import merge_orbits
from pyiso._runtime.arrays import IntArray, ints
from pyiso._runtime.control import checkpoint
from pyiso.groups import perms
from pyiso.groups.group import Group
from pyiso.strings.windows import scrambled

Refined: TypeAlias = NDArray[np.int64]
"""A string with a hash in the lower half of each entry."""

_LARGEST_REFINED = 1500
_ROUNDS = 4


@dataclass(frozen=True, slots=True, eq=False)
class View:
    """The refined string, and a number that test sets share if they are alike."""

    letters: Refined
    fingerprint: int


def plain(letters: Refined) -> IntArray:
    """Drop the hashes."""
    return ints(letters >> 32)


class Viewer:
    """The stabiliser of the first test set, with that set's first window."""

    def __init__(self, group: Group, window: IntArray) -> None:
        self.group, self._window = group, window
        self._orbits = scrambled(group.orbit_labels[window])
        is_small = len(window) <= _LARGEST_REFINED
        self._pairs = scrambled(orbitals(group, window)) if is_small else None

    def view(self, string: IntArray, mover: IntArray) -> View:
        """Look at a string from the test set to which the mover takes the first."""
        window = mover[self._window]
        hashes = scrambled(scrambled(string[window]) + self._orbits)
        if self._pairs is not None:
            for _ in range(_ROUNDS):
                hashes = scrambled(self._pairs @ hashes)
        letters = string.astype(np.int64) << 32
        letters[window] += hashes.astype(np.uint32)
        return View(letters, int(hashes.sum()))


def orbitals(group: Group, points: IntArray) -> IntArray:
    """Return the matrix that labels the orbits on the pairs of an invariant set of points."""
    count = len(points)
    labels = perms.identity(count**2)
    for generator in group.generators_on(points):
        checkpoint()
        labels = merge_orbits(labels, (generator[:, None] * count + generator).reshape(1, -1))[0]
    return labels.reshape(count, count)
