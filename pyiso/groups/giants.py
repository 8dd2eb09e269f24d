"""Symmetric and alternating groups: their recognition, generators and chains."""

import math
import random
from collections.abc import Sequence

import numpy as np

from pyiso._kernels.actions import components
from pyiso._kernels.chain import Chain
from pyiso._runtime.arrays import IntArray, ints
from pyiso._runtime.control import checkpoint
from pyiso.groups import perms
from pyiso.groups.blocks import is_prime, is_primitive

_TRIES_PER_BIT = 10
_QUICK_BLOCKS = 2000  # up to this degree, a search for blocks costs less than one for cycles


def symmetric_order(labels: IntArray) -> int:
    """Return the order of the product of the symmetric groups on the classes."""
    sizes, counts = np.unique(np.bincount(labels), return_counts=True)
    pairs = zip(sizes.tolist(), counts.tolist(), strict=True)
    return math.prod(math.factorial(size) ** count for size, count in pairs)


def symmetric_generators(degree: int, parts: Sequence[IntArray], even: bool) -> IntArray:
    """Generate the product of the symmetric groups on parts of 2 or more, or its even elements."""
    products: list[list[IntArray]] = []
    for part in parts:
        cycles = [part[:3], part[1 - len(part) % 2 :]] if even else [part[:2], part]
        products += [[cycle] for cycle in cycles[: len(part) - 1 - even]]
        if even and part is not parts[0]:
            products.append([parts[0][:2], part[:2]])
    return perms.stack((perms.from_cycles(degree, *cycles) for cycles in products), degree)


def symmetric_chain(degree: int, parts: Sequence[IntArray], even: bool) -> Chain:
    """Write down the chain of a product of symmetric groups, or of its even elements."""
    points = perms.identity(degree)
    chain = Chain(degree)
    steps = [part[start:] for part in parts for start in range(len(part) - 1)]
    correction = perms.from_cycles(degree, steps.pop()) if even else points
    for base, *others in reversed(steps):
        checkpoint()
        swaps = np.tile(points, (len(others), 1))
        swaps[:, base] = others
        swaps[np.arange(len(others)), others] = base
        chain = chain.extended(points, base, swaps.take(correction, axis=1))
    return chain


def order_of_giants(generators: IntArray) -> int | None:
    """Return the order if the generators fall into giants on disjoint sets of points.

    None proves nothing: the search for a witness is random, and skips small groups.
    """
    degree = generators.shape[1]
    rows, points = (generators != perms.identity(degree)).nonzero()
    factor_of = components(degree + len(generators), ints(rows + degree), ints(points))
    order = 1
    for factor in perms.classes(ints(np.unique(points)), factor_of):
        checkpoint()
        own = generators[factor_of[degree:] == factor[0]]
        action = perms.restricted(own, factor)
        if not _is_surely_giant(action):
            return None
        order *= math.factorial(len(factor)) // (2 if all(map(perms.is_even, action)) else 1)
    return order


def _is_surely_giant(generators: IntArray) -> bool:
    """Apply Jordan's theorem: a primitive group with a suitable cycle is a giant.

    A cycle suits if it has length 2 or 3, or prime length and at least three fixed points. An
    element that has a cycle of prime length above half the degree has such a cycle as a power,
    and makes a transitive group primitive.
    """
    degree = generators.shape[1]
    if perms.orbit_labels(generators).any():
        return False
    if (generators != perms.identity(degree)).sum(axis=1).min() <= 3:
        return is_primitive(generators)
    if degree < 8 or len(generators) == 1:
        return False
    if degree <= _QUICK_BLOCKS and not is_primitive(generators):
        return False
    rng = random.Random(0)
    pool = [generators[k % len(generators)] for k in range(len(generators) + 5)]
    element = pool[0]
    for _ in range(_TRIES_PER_BIT * degree.bit_length() + 5 * len(pool)):
        checkpoint()
        first, second = rng.sample(range(len(pool)), 2)
        pool[first] = perms.multiply(pool[first], pool[second])
        element = perms.multiply(element, pool[first])
        longest = int(perms.cycle_lengths(element).max())
        if degree < 2 * longest < 2 * (degree - 2) and is_prime(longest):
            return True
    return False
