"""Generators stored by their moved points, and what can be done with them without a chain."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pyiso._kernels.actions import components
from pyiso._runtime.arrays import IntArray, ints
from pyiso._runtime.control import checkpoint
from pyiso.groups import perms
from pyiso.groups.building import check_chain_size


@dataclass(frozen=True, slots=True, eq=False)
class SparseGenerators:
    """Generator i maps ``points[j]`` to ``images[j]`` for ``starts[i] <= j < starts[i + 1]``."""

    degree: int
    starts: IntArray
    points: IntArray
    images: IntArray

    @staticmethod
    def of_rows(rows: IntArray) -> "SparseGenerators":
        """Keep the moved points of each row."""
        owners, points = (rows != perms.identity(rows.shape[1])).nonzero()
        starts = np.searchsorted(owners, np.arange(len(rows) + 1))
        return SparseGenerators(rows.shape[1], ints(starts), ints(points), rows[owners, points])

    def __len__(self) -> int:
        return max(0, len(self.starts) - 1)

    def __iter__(self) -> Iterator[tuple[IntArray, IntArray]]:
        for start, stop in pairwise(self.starts.tolist()):
            yield self.points[start:stop], self.images[start:stop]

    def restricted(self, degree: int) -> "SparseGenerators":
        """Return the action on the first points, which are an invariant set."""
        kept = self.points < degree
        starts = ints(np.append(0, np.cumsum(kept))[self.starts])
        return SparseGenerators(degree, starts, self.points[kept], self.images[kept])

    def rows(self) -> IntArray:
        """Return the generators as lists of images."""
        check_chain_size(len(self) * self.degree)
        rows = np.tile(perms.identity(self.degree), (len(self), 1))
        rows[np.repeat(np.arange(len(self)), np.diff(self.starts)), self.points] = self.images
        return rows

    def orbit_labels(self) -> IntArray:
        """Return the least point of each point's orbit."""
        return components(self.degree, ints(self.points), ints(self.images))

    def elements(self) -> Iterator[IntArray]:
        """Yield every element once, shortest products first, remembering those seen so far."""
        points = perms.identity(self.degree)
        seen = {b""}
        waiting = deque(seen)
        yield points.copy()
        while waiting:
            moved, images = np.frombuffer(waiting.popleft(), dtype=np.int32).reshape(2, -1)
            element = points.copy()
            element[moved] = images
            for support, targets in self:
                checkpoint()
                product = element.copy()
                product[support] = element[targets]
                is_moved = product != points
                key = points[is_moved].tobytes() + product[is_moved].tobytes()
                if key not in seen:
                    seen.add(key)
                    waiting.append(key)
                    yield product
