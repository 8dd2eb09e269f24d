"""The automorphism group of a graph, as a solver returns it."""

from dataclasses import dataclass

from pyiso._runtime.arrays import IntArray


@dataclass(frozen=True, slots=True, eq=False)
class Symmetry:
    """An exact order, and generators stored by their moved points alone.

    Generator ``i`` maps ``points[j]`` to ``images[j]`` for ``starts[i] <= j < starts[i + 1]``.
    A large tree has thousands of generators, which would not fit in memory as image lists.
    """

    order: int
    starts: IntArray
    points: IntArray
    images: IntArray
