"""A proven stabiliser chain from generators, adapted to the group's blocks.

The bases are the nodes of a block tree on each orbit, so each index is at most the number of a
node's children. The automorphism group of that forest bounds the order from above.
"""

import math
from itertools import pairwise

import numpy as np

from pyiso._kernels.chain import Chain, build
from pyiso._kernels.linear import eliminate
from pyiso._runtime.arrays import IntArray, ints
from pyiso._runtime.control import checkpoint
from pyiso._runtime.limits import limits
from pyiso.groups import perms
from pyiso.groups.blocks import block_points, block_tower
from pyiso.groups.giants import order_of_giants

_SMALL_ORBIT = 7
_LARGE_ORBIT = 50
_LARGE_INDEX = 12  # from here on, a proof costs more than a closer bound
_PATIENCE = 24  # random elements in a row that must sift before the proof starts
_BYTES_PER_ENTRY = 4


def check_chain_size(entries: int) -> None:
    """Raise ``LimitError`` if permutations with so many entries in all would be too large."""
    limits.check("bytes", _BYTES_PER_ENTRY * entries, "the group's size in bytes")


def build_chain(generators: IntArray, order: int | None = None) -> Chain:
    """Return the chain of the group that the rows generate. A known order spares the proof.

    >>> build_chain(ints([[1, 2, 3, 4, 5, 6, 7, 0]])).indices()
    [2, 2, 2]
    """
    if not generators.size:
        return Chain(generators.shape[1])
    forest = _block_forest(generators)
    bases, depths, log_bound = _frame(forest)
    if order is not None:
        log_bound = math.log(order)
    else:
        log_bound -= math.log(2) * all(map(perms.is_even, generators))
        log_bound = min(log_bound, _bound_beside_giants(generators, forest[0]))
        log_bound = min(log_bound, _wreath_bound(generators, forest))
    room = limits.bytes // _BYTES_PER_ENTRY
    try:
        chain = build(generators, forest, bases, depths, log_bound, _PATIENCE, room)
    except OverflowError as error:
        check_chain_size(room + error.args[0])
        raise
    if order is not None and math.prod(chain.indices()) != order:
        raise ValueError("the generators do not give a group of the stated order")
    return chain


def _bound_beside_giants(generators: IntArray, labels: IntArray) -> float:
    """Bound the logarithm of the order by the actions on large giant orbits and on the rest."""
    degree = len(labels)
    log_bound, rest = 0.0, np.ones(degree, dtype=np.bool_)
    sizes = np.bincount(labels)[labels]
    for orbit in perms.classes(perms.identity(degree)[sizes > _LARGE_ORBIT], labels):
        if len(orbit) < degree and (order := order_of_giants(perms.restricted(generators, orbit))):
            log_bound += math.log(order)
            rest[orbit] = False
    if rest.all():
        return math.inf
    others = build_chain(perms.restricted(generators, ints(rest.nonzero()[0])))
    return log_bound + sum(map(math.log, others.indices()))


def _wreath_bound(generators: IntArray, forest: IntArray) -> float:
    """Bound the logarithm of a transitive group's order by the wreath product around it.

    Its factors are the actions of a block's stabiliser on the block's children. Each factor with
    odd elements adds an independent sign, and the group may lack some combinations of the signs.
    """
    counts = np.count_nonzero(forest == forest[-1], axis=1)
    if counts[0] > 1 or len(forest) < 3 or (counts[1:] // counts[:-1]).max() < _LARGE_INDEX:
        return math.inf
    log_bound, signs = 0.0, []
    for parents, blocks in pairwise(forest):
        points, numbers = np.unique(blocks, return_inverse=True)
        action = ints(numbers[generators[:, points]])
        local = _on_children(action, parents[points])
        order = order_of_giants(local) or math.prod(build_chain(local).indices())
        log_bound += len(points) // local.shape[1] * math.log(order)
        log_bound -= math.log(2) * (not all(map(perms.is_even, local)))
        signs.append([not perms.is_even(row) for row in action])
    matrix = np.array(signs, dtype=np.int16)
    return log_bound + math.log(2) * eliminate(matrix, 2, *matrix.shape)


def _on_children(action: IntArray, parents: IntArray) -> IntArray:
    """Return Schreier's generators for the stabiliser of the first block, acting inside it."""
    blocks, seen = [ints((parents == parents[0]).nonzero()[0])], {int(parents[0])}
    for block in blocks:
        checkpoint()
        for number, parent in enumerate(parents[action[:, block[0]]].tolist()):
            if parent not in seen:
                seen.add(parent)
                blocks.append(action[number, block])
    listed, size = np.concatenate(blocks), len(blocks[0])
    rows = (perms.restricted(action, listed) % size).reshape(-1, size)
    return perms.stack({row.tobytes(): row for row in rows}.values(), size)


def _block_forest(generators: IntArray) -> IntArray:
    """Return ever finer partitions, from orbits to points, each class by its least point."""
    points = perms.identity(generators.shape[1])
    labels = perms.orbit_labels(generators)
    rows = [labels, points.copy()]
    place = points.copy()
    for orbit in perms.classes(points[np.bincount(labels)[labels] > _SMALL_ORBIT], labels):
        checkpoint()
        place[orbit] = perms.identity(len(orbit))
        tower = block_tower(place.take(generators.take(orbit, axis=1)))
        rows += [points.copy() for _ in range(len(tower) + 1 - len(rows))]
        for row, blocks in zip(rows[1:], tower, strict=False):
            row[orbit] = orbit[block_points(blocks)][blocks]
    return ints(rows)


def _frame(forest: IntArray) -> tuple[IntArray, IntArray, float]:
    """List the nodes depth first, without last children, as a point and a depth for each.

    The third value is the logarithm of the order of the forest's automorphism group.
    """
    leaves = np.lexsort(forest[::-1])
    places, depths, log_order = [], [], 0.0
    for depth in range(1, len(forest)):
        firsts = (forest[depth, leaves] == leaves).nonzero()[0]
        parents = forest[depth - 1, leaves[firsts]]
        kept = firsts[:-1][parents[:-1] == parents[1:]]
        places.append(kept)
        depths.append(np.full(len(kept), depth))
        log_order += np.log(np.arange(len(parents)) - _run_starts(parents) + 1).sum()
    place, depth_of = np.concatenate(places), np.concatenate(depths)
    order = np.lexsort((depth_of, place))
    return ints(leaves[place[order]]), ints(depth_of[order]), float(log_order)


def _run_starts(values: IntArray) -> IntArray:
    """Return for each entry where its run of equal entries starts."""
    is_start = np.append(True, values[1:] != values[:-1])
    return ints(np.maximum.accumulate(np.where(is_start, np.arange(len(values)), 0)))
