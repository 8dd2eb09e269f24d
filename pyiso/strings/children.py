"""The children of one node of the search, and the automorphisms that show which are alike."""

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from pyiso._kernels.actions import merge_orbits
from pyiso._runtime.arrays import IntArray, ints
from pyiso._runtime.control import checkpoint
from pyiso.groups import perms
from pyiso.groups.group import Group
from pyiso.strings.placed import Placed
from pyiso.strings.stage import Stage
from pyiso.strings.windows import scrambled

_PROBE_STEPS = 300_000
_PROBED_CHILDREN = 4


def probe(group: Group, window: IntArray, x: IntArray, y: IntArray) -> IntArray | None:
    """Backtrack briefly for an element that maps x to y on a window. None proves nothing."""
    budget = _PROBE_STEPS + 2 * len(window) * sum(group.chain.indices())
    return group.chain.probe(window, x, y, budget)


class Children:
    """A child moves one block to block 0, and goes on in that block's stabiliser.

    Only one class of blocks is tried. It is chosen by invariants of the string, so the least of
    its children's canonical images is canonical for the whole group.
    """

    def __init__(self, stage: Stage, letters: IntArray) -> None:
        self.stage, self.letters = stage, letters
        self._colors = np.zeros(len(stage.blocks), dtype=np.uint64)
        np.add.at(self._colors, stage.cells[stage.window], scrambled(letters[stage.window]))
        self.blocks = _rarest(dict(enumerate(self._colors.tolist())))
        self._refined: dict[int, IntArray] = {}
        self._orbits = perms.identity(len(stage.blocks))
        self._automorphisms: list[IntArray] = []
        self._explored: list[int] = []
        self._leaves: dict[tuple[int, ...], Placed] = {}

    def look_ahead(self) -> None:
        """Narrow the choice of blocks by what each child's string refines to."""
        if len(self.blocks) > 1 and (tuples := self.stage.tuples()) is not None:
            hashes = tuples.hashes(self._colors).tolist()
            self.blocks = _rarest({block: hashes[block] for block in self.blocks})
            if self.stage.is_primitive:
                return
        if len(self.blocks) == 1:
            return
        orbitals = self.stage.orbitals(of_subgroup=True)
        if not len(orbitals.rows):
            return
        strings, digests = {}, {}
        for block in self.blocks:
            checkpoint()
            strings[block], digests[block] = orbitals.refined(self.string(block))
        self.blocks = _rarest(digests)
        self._refined = {block: strings[block] for block in self.blocks}

    def string(self, block: int) -> IntArray:
        """Return a child's string."""
        refined = self._refined.get(block)
        return self.letters[self.stage.carrier(block)] if refined is None else refined

    def undecided(self) -> Iterator[int]:
        """Yield each block that no known automorphism maps to one that was yielded before."""
        decided: list[int] = []
        for block in self.blocks:
            checkpoint()
            if self._orbits[block] not in self._orbits[decided]:
                decided.append(block)
                yield block

    def has_leaves(self) -> bool:
        """Tell whether any child has been placed."""
        return bool(self._leaves)

    def repeats_child(self, block: int) -> bool:
        """Try for a short while to map an explored child to this one."""
        stage = self.stage
        for other in self._explored[:_PROBED_CHILDREN]:
            element = probe(stage.subgroup, stage.window, self.string(other), self.string(block))
            if element is not None:
                self._note(stage.carrier(block)[element[perms.inverse(stage.carrier(other))]])
                return True
        return False

    def element(self, block: int, inner: IntArray) -> IntArray:
        """Return the element that moves the block to block 0 and then applies ``inner``."""
        return perms.moved_string(inner, self.stage.carrier(block))

    def _image(self, element: IntArray) -> tuple[int, ...]:
        return tuple(perms.moved_string(self.letters, element)[self.stage.window].tolist())

    def repeats_leaf(self, element: IntArray) -> bool:
        """Tell whether the element leads to an image that is known, and learn from it if so."""
        twin = self._leaves.get(self._image(element))
        if twin is not None:
            self._note(perms.multiply(twin.element, perms.inverse(element)))
        return twin is not None

    def add_leaf(self, block: int, inner: Placed) -> None:
        """Record a child's placement, and what its automorphisms say about the other blocks."""
        element = self.element(block, inner.element)
        if self.repeats_leaf(element):
            return
        self._leaves[self._image(element)] = Placed(element, inner.group)
        self._explored.append(block)
        if block == self.blocks[-1]:
            return
        back, chain = perms.inverse(element), inner.group.chain
        on_blocks = self.stage.cells[back[chain.generators(element[self.stage.blocks])]]
        self._orbits, used = merge_orbits(self._orbits, on_blocks)
        self._automorphisms += [back[chain.generator(index)[element]] for index in used]

    def _note(self, automorphism: IntArray) -> None:
        self._automorphisms.append(automorphism)
        on_blocks = self.stage.cells[automorphism[self.stage.blocks]]
        self._orbits = merge_orbits(self._orbits, ints([on_blocks]))[0]

    def best(self) -> Placed:
        """Return the least leaf, with one more level on its group for the blocks that are alike."""
        element, group = self._leaves[min(self._leaves)]
        if self._automorphisms:
            movers = perms.conjugate(ints(self._automorphisms), element)
            group = group.extended(self.stage.cells, self.stage.blocks[0], movers)
        return Placed(element, group)


def _rarest(invariants: Mapping[int, int]) -> list[int]:
    """Return the blocks that have the rarest invariant; the least one, if several are as rare."""
    counts = Counter(invariants.values())
    rarest = min((count, key) for key, count in counts.items())[1]
    return [block for block, key in invariants.items() if key == rarest]
