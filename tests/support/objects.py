"""Seeded public objects, their relabellings, and brute force on them."""

import itertools
from collections import Counter

import networkx as nx

import pyiso

NETWORKX_CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
LABELS = [0, "a", (1, 2), 2.5, frozenset("x"), "0", -7, b"z"]


def random_networkx(kind, rng):
    """A small graph with odd labels, loops, and the attributes "atom" and "bond"."""
    graph = kind()
    atoms, bonds = "CNO"[: rng.randint(1, 2)], [1, 2, None][: rng.randint(1, 3)]
    for label in rng.sample(LABELS, rng.randint(1, 6)):
        graph.add_node(label, atom=rng.choice(atoms))
    for _ in range(rng.randrange(8)):
        graph.add_edge(*rng.choices(list(graph), k=2), bond=rng.choice(bonds))
    return graph


def random_hypergraph(rng):
    n = rng.randint(1, 6)
    edges = [rng.sample(range(n), rng.randint(0, n)) for _ in range(rng.randrange(5))]
    edges += edges[: rng.randrange(2)]
    return pyiso.Hypergraph(n, edges, colors=rng.choices("rb"[: rng.randint(1, 2)], k=n))


def random_structure(rng):
    n = rng.randint(1, 5)
    relations = {
        name: {tuple(rng.choices(range(n), k=arity)) for _ in range(rng.randrange(3))}
        for name, arity in (("P", 1), ("E", 2), ("T", 3))
    }
    return pyiso.Structure(n, relations)


def vertices(item):
    return list(item if isinstance(item, nx.Graph) else item.vertices)


def relabelled(item, rng):
    """An isomorphic copy, with its vertices and edges in another order."""
    old = vertices(item)
    new = rng.sample(range(len(old)), len(old))
    name = dict(zip(old, new, strict=True))
    if isinstance(item, nx.Graph):
        copy = type(item)()
        copy.add_nodes_from((name[v], item.nodes[v]) for v in rng.sample(old, len(old)))
        edges = [(name[u], name[v], data) for u, v, data in item.edges(data=True)]
        copy.add_edges_from(rng.sample(edges, len(edges)))
        return copy
    colors = None if item.colors is None else [c for _, c in sorted(zip(new, item.colors))]  # noqa: B905
    if isinstance(item, pyiso.Structure):
        rows = {r: [[name[v] for v in row] for row in item.relations[r]] for r in item.relations}
        return pyiso.Structure(item.n, dict(reversed(rows.items())), colors)
    if isinstance(item, pyiso.Graph):
        edges = [[new[v] for v in edge] for edge in item.edges.tolist()]
    elif item.directed:
        edges = [[[name[v] for v in side] for side in edge] for edge in item.edges]
    else:
        edges = [[name[v] for v in edge] for edge in item.edges]
    edge_colors = None if item.edge_colors is None else list(item.edge_colors)[::-1]
    return type(item)(item.n, edges[::-1], item.directed, colors, edge_colors=edge_colors)


def facts(item, mapping):
    """Everything that is true of an object once its vertices are renamed."""
    if isinstance(item, nx.Graph):
        ends = tuple if item.is_directed() else frozenset
        found = [(mapping[v], atom) for v, atom in item.nodes(data="atom")]
        found += [(ends([mapping[u], mapping[v]]), bond) for u, v, bond in item.edges(data="bond")]
        return Counter(found)
    colors = [0] * item.n if item.colors is None else item.colors
    found = [(mapping[v], color) for v, color in zip(item.vertices, colors, strict=True)]
    if isinstance(item, pyiso.Hypergraph):
        return Counter(found + [frozenset(map(mapping.get, edge)) for edge in item.edges])
    rows = [(r, *map(mapping.get, row)) for r, table in item.relations.items() for row in table]
    return Counter(found + rows)


def all_isomorphisms(a, b):
    """Try every bijection."""
    sources, targets = vertices(a), vertices(b)
    if len(sources) != len(targets):
        return []
    goal = facts(b, {v: v for v in targets})
    mappings = (dict(zip(sources, p, strict=True)) for p in itertools.permutations(targets))
    return [mapping for mapping in mappings if facts(a, mapping) == goal]


def fano_plane():
    return pyiso.Hypergraph(7, [[(i + step) % 7 for step in (0, 1, 3)] for i in range(7)])


def witt_design():
    """S(5, 8, 24): the words of weight 8 in the extended Golay code."""
    words = [0]
    for shift in range(12):
        row = 0b110001110101 << shift | 1 << 23
        words += [word ^ row for word in words]
    octads = [[i for i in range(24) if word >> i & 1] for word in words if word.bit_count() == 8]
    return pyiso.Hypergraph(24, octads)
