"""Seeded graphs that reach the solver's different parts."""

import itertools

import networkx as nx
import numpy as np

from tests.support.colored import colored


def from_networkx(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return colored(len(graph), list(graph.edges()), directed=graph.is_directed())


def multigraph(rng):
    """A small random graph, with colours, loops, parallel edges and direction at random."""
    n = int(rng.integers(1, 9))
    m = int(rng.integers(0, 3 * n))
    return colored(
        n,
        rng.integers(n, size=(m, 2)),
        rng.integers(rng.integers(1, 3), size=n),
        rng.integers(rng.integers(1, 3), size=m),
        directed=bool(rng.integers(2)),
    )


def circulant(rng):
    """Several orbits of one rotation, joined at random: regular enough to need search."""
    length, rings = int(rng.integers(2, 13)), int(rng.integers(1, 5))
    edges, edge_colors = [], []
    palette = rng.integers(1, 3)
    for _ in range(rng.integers(1, 3 * rings + 1)):
        a, b, shift = *rng.integers(rings, size=2), rng.integers(length)
        edges += [(a * length + i, b * length + (i + shift) % length) for i in range(length)]
        edge_colors += [rng.integers(palette)] * length
    return colored(length * rings, edges, None, edge_colors, directed=bool(rng.integers(2)))


def composite(rng, depth=3):
    """Nested unions, complements and products of small regular graphs."""

    def build(depth):
        seed = int(rng.integers(1 << 30))
        if depth == 0:
            degree = int(rng.integers(4))
            return nx.random_regular_graph(degree, 2 * int(rng.integers(2, 5)), seed=seed)
        part = build(depth - 1)
        if len(part) > 40:
            return part
        small = nx.path_graph(int(rng.integers(1, 4)))
        return [
            lambda: nx.disjoint_union(part, part),
            lambda: nx.disjoint_union(part, build(depth - 1)),
            lambda: nx.complement(part),
            lambda: nx.cartesian_product(part, small),
            lambda: nx.lexicographic_product(part, small),
            lambda: nx.corona_product(part, small),
        ][rng.integers(6)]()

    return from_networkx(build(depth))


def _generated(generators):
    elements = {tuple(range(len(generators[0])))}
    frontier = list(elements)
    while frontier:
        element = frontier.pop()
        products = {tuple(g[i] for i in element) for g in generators} - elements
        elements |= products
        frontier += products
    return sorted(elements)


def cover(rng):
    """A cover of a random graph, with a small group's elements as matchings between the fibres.

    Each fibre has a colour of its own.
    """
    size, base = int(rng.integers(2, 6)), int(rng.integers(16, 24))
    group = _generated([rng.permutation(size).tolist() for _ in range(rng.integers(1, 3))])
    edges = []
    for a, b in nx.random_regular_graph(4, base, seed=int(rng.integers(1 << 30))).edges():
        matching = group[rng.integers(len(group))]
        edges += [(a * size + i, b * size + matching[i]) for i in range(size)]
    return colored(base * size, edges, np.repeat(np.arange(base), size))


_LOCAL_GROUPS = [
    [[1, 0]],
    [[1, 2, 0]],
    [[1, 2, 3, 0]],
    [[1, 0, 3, 2], [2, 3, 0, 1]],
    [[1, 2, 3, 4, 0]],
    [[1, 2, 3, 4, 5, 0]],
    [[1, 2, 0], [1, 0, 2]],
    [[1, 2, 3, 0], [3, 2, 1, 0]],
]


def constraints(rng):
    """Coloured cells tied by gadgets, each a random subgroup of the cells' small groups.

    Refinement sees little here, and the groups are abelian or not, over one prime or several.
    """
    kinds = rng.choice(len(_LOCAL_GROUPS), size=rng.integers(1, 3))
    groups = [_generated(_LOCAL_GROUPS[kind]) for kind in rng.choice(kinds, rng.integers(10, 20))]
    starts = np.cumsum([0, *(len(group[0]) for group in groups)])
    colors = np.repeat(np.arange(len(groups)), np.diff(starts)).tolist()
    edges = []
    for gadget in range(int(len(groups) * rng.uniform(0.6, 1.2))):
        cells = rng.choice(len(groups), 3, replace=False)
        offsets = np.cumsum([0, *(len(groups[cell][0]) for cell in cells)])[:3]
        generators = [
            np.concatenate(
                [o + rng.choice(groups[cell]) for o, cell in zip(offsets, cells, strict=True)]
            ).tolist()
            for _ in range(2)
        ]
        seeds = [o + rng.integers(len(groups[c][0])) for o, c in zip(offsets, cells, strict=True)]
        for triple in sorted({tuple(g[s] for s in seeds) for g in _generated(generators)}):
            edges += [(len(colors), v) for v in starts[cells] + triple - offsets]
            colors.append(len(groups) + gadget)
    return colored(len(colors), edges, colors)


def equations(rng):
    """A random linear system over GF(p), each variable a cell of p vertices."""
    prime, variables = int(rng.choice([2, 2, 3, 3, 5])), int(rng.integers(9, 15))
    colors = np.repeat(np.arange(variables), prime).tolist()
    edges = []
    for equation in range(int(variables * rng.uniform(0.7, 1.2))):
        cells = rng.choice(variables, 3, replace=False)
        a, b, c = rng.integers(1, prime), rng.integers(1, prime), rng.integers(prime)
        for x, y in itertools.product(range(prime), repeat=2):
            edges += [(len(colors), v) for v in cells * prime + (x, y, (a * x + b * y + c) % prime)]
            colors.append(variables + equation)
    return colored(len(colors), edges, colors if rng.integers(2) else None)


def switched(graph, rng):
    """The graph with the far ends of two like edges exchanged: sometimes isomorphic, often not."""
    edges = graph.edges.copy()
    if len(edges):
        first = rng.integers(len(edges))
        alike = (graph.colors[edges] == graph.colors[edges[first]]).all(axis=1)
        second = rng.choice(np.flatnonzero(alike))
        edges[[first, second], 1] = edges[[second, first], 1]
    return colored(graph.n, edges, graph.colors, graph.edge_colors, graph.directed)


def regular(rng):
    """A small random regular graph, or a double cover of one: its root can be sifted."""
    graph = nx.random_regular_graph(
        int(rng.integers(3, 6)), 2 * int(rng.integers(8, 20)), seed=int(rng.integers(1 << 30))
    )
    return from_networkx(nx.tensor_product(graph, nx.path_graph(2)) if rng.integers(2) else graph)


def with_twins(rng):
    """A circulant whose vertices are replaced by classes of twins, joined or not."""
    base = circulant(rng)
    size = int(rng.integers(2, 4))
    pairs = list(itertools.product(range(size), repeat=2))
    edges = [(u * size + i, v * size + j) for u, v in base.edges.tolist() for i, j in pairs]
    edge_colors = np.repeat(base.edge_colors, len(pairs))
    return colored(base.n * size, edges, None, edge_colors, base.directed)


KINDS = [multigraph, circulant, composite, regular, with_twins, cover, constraints, equations]


def twisted_plane(prime=3):
    """Points and lines of an André plane of order prime², which has few automorphisms."""
    square = next(a for a in range(2, prime) if pow(a, (prime - 1) // 2, prime) != 1)
    field = list(itertools.product(range(prime), repeat=2))
    graph = nx.Graph()
    for slope, offset, (a, b) in itertools.product(field, repeat=3):
        c, d = slope
        twisted = -b if (c * c - square * d * d) % prime == 1 else b
        y = (
            (a * c + square * twisted * d + offset[0]) % prime,
            (a * d + twisted * c + offset[1]) % prime,
        )
        graph.add_edges_from([(("line", slope, offset), (a, b, y)), (("upright", a, b), (a, b, y))])
    return from_networkx(graph)


def switched_hadamard():
    """The graph of Sylvester's matrix of order 32 with one block negated."""
    signs = np.bitwise_count(np.arange(32)[:, None] & np.arange(32)) % 2
    signs[:4, ::4] ^= 1
    edges = [
        (2 * i + s, 64 + 2 * j + (s ^ signs[i, j]))
        for i, j, s in itertools.product(range(32), range(32), (0, 1))
    ]
    return colored(128, edges)


def triangular():
    return from_networkx(nx.line_graph(nx.complete_graph(26)))


SYMMETRIC = [switched_hadamard, triangular, twisted_plane]
