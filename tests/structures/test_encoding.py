"""The encoded graph has exactly the isomorphisms of the object, by brute force on both."""

import itertools
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import pyiso
from pyiso import Graph, Hypergraph, Structure
from pyiso.structures.attributes import AbsentAttributeWarning
from pyiso.structures.encoding import decode, encode, encode_pair

KINDS = ["graph", "digraph", "hypergraph", "directed hypergraph", "structure"]
N = 3


def random_object(kind, rng):
    def values(count):
        return rng.choices([0, 0, 0, "x"], k=count) if rng.random() < 0.4 else None

    def subset():
        return rng.sample(range(N), rng.choice([0, 1, N - 1, N]))

    m = rng.randrange(4)
    if kind == "structure":
        arities = {"R": 3, "S": rng.choice([0, 1, 2])}
        rows = {
            name: [rng.choices(range(N), k=arity) for _ in range(rng.randrange(2 + m // 3))]
            for name, arity in arities.items()
        }
        return Structure(N, rows, values(N))
    directed = kind.startswith("di")
    if kind.endswith("hypergraph"):
        edges = [(subset(), subset()) if directed else subset() for _ in range(m)]
        return Hypergraph(N, edges, directed, values(N), edge_colors=values(m))
    edges = [rng.choices(range(N), k=2) for _ in range(m)]
    return Graph(N, edges, directed, values(N), edge_colors=values(m))


def image(item, mapping):
    def moved(vertices):
        return tuple(mapping[vertex] for vertex in vertices)

    colors = dict(zip(mapping, item.colors or [0] * N, strict=True))
    if isinstance(item, Structure):
        return colors, {name: set(map(moved, rows)) for name, rows in item.relations.items()}
    if isinstance(item, Hypergraph) and item.directed:
        edges = [tuple(frozenset(moved(side)) for side in edge) for edge in item.edges]
    else:
        edges = [moved(edge) if item.directed else frozenset(moved(edge)) for edge in item.edges]
    return colors, Counter(zip(edges, item.edge_colors or [0] * item.m, strict=True))


def brute_force(a, b):
    target = image(b, range(N))
    return [p for p in itertools.permutations(range(N)) if image(a, p) == target]


def as_networkx(graph):
    result = nx.DiGraph() if graph.directed else nx.Graph()
    result.add_nodes_from((v, {"color": color}) for v, color in enumerate(graph.colors.tolist()))
    colors = np.zeros(len(graph.edges), int) if graph.edge_colors is None else graph.edge_colors
    for (u, v), color in zip(graph.edges.tolist(), colors.tolist(), strict=True):
        result.add_edge(u, v)
        result.edges[u, v].setdefault("colors", Counter())[color] += 1
    return result


def through_encoding(first, second):
    if first.graph.n != second.graph.n:
        return []
    matcher = nx.isomorphism.DiGraphMatcher if first.graph.directed else nx.isomorphism.GraphMatcher
    found = matcher(as_networkx(first.graph), as_networkx(second.graph), dict.__eq__, dict.__eq__)
    return sorted(tuple(m[v] for v in range(len(first.labels))) for m in found.isomorphisms_iter())


@pytest.mark.parametrize("kind", KINDS)
def test_the_encoding_has_the_same_isomorphisms_each_once(kind):
    rng = random.Random(kind)
    items = [random_object(kind, rng) for _ in range(50)]
    matches = 0
    for a, b in itertools.combinations_with_replacement(items, 2):
        if (expected := brute_force(a, b)) or rng.random() < 0.2:
            assert through_encoding(*encode_pair(a, b)) == expected
            first, second = encode(a, ordered=True), encode(b, ordered=True)
            same = (first.palette, first.edge_palette) == (second.palette, second.edge_palette)
            assert (through_encoding(first, second) if same else []) == expected
            matches += bool(expected) and a is not b
    assert matches


@pytest.mark.parametrize("kind", KINDS)
def test_decoding_inverts_encoding(kind):
    rng = random.Random(kind)
    for _ in range(60):
        item = random_object(kind, rng)
        encoded = encode(item, ordered=True)
        back = decode(encoded.kind, encoded.graph, encoded.palette, encoded.edge_palette)
        assert encoded.kind == kind
        assert image(back, range(N)) == image(item, range(N))


def test_an_empty_edge_and_an_empty_relation_count():
    assert not through_encoding(*encode_pair(Hypergraph(3, []), Hypergraph(3, [[]])))
    assert not through_encoding(*encode_pair(Structure(1, {"R": []}), Structure(1, {"S": []})))
    assert not through_encoding(*encode_pair(Structure(1, {"R": []}), Structure(1, {"R": [()]})))


def test_mixed_kinds_are_named():
    items = [
        nx.Graph(),
        nx.DiGraph(),
        Hypergraph(0),
        Hypergraph(0, directed=True),
        Structure(0, {}),
    ]
    for (a, first), (b, second) in itertools.permutations(zip(items, KINDS, strict=True), 2):
        with pytest.raises(pyiso.InputError, match=f"cannot compare .*{first}.* with .*{second}"):
            encode_pair(a, b)


def test_attributes_count_only_when_named_and_together_with_colours():
    graph = Graph(
        4, colors=[0, 0, 0, 1], node_attrs={"a": [1, 1, 2, 1], "b": [[1], None, [1], [1]]}
    )
    for names, classes in [(None, 2), ("a", 3), (["b"], 3), (["a", "b"], 4)]:
        assert len(encode(graph, names).palette) == classes


def test_an_attribute_cannot_pose_as_a_colour():
    colored = Graph(1, colors=[5], node_attrs={"a": [1]})
    (disguise,) = encode(colored, "a").palette
    assert not through_encoding(*encode_pair(colored, Graph(1, node_attrs={"a": [disguise]}), "a"))


def test_colours_match_the_attribute_color():
    graph = Graph(2, [(0, 1)], colors="rb", edge_colors=[3])
    pair = encode_pair(graph, graph.to_networkx(), "color", "color")
    assert through_encoding(*pair) == [(0, 1)]


def test_an_attribute_that_nothing_has_is_reported():
    with pytest.warns(AbsentAttributeWarning, match="no edge has the attribute 'wieght'"):
        encode(nx.path_graph(2), edge_attr="wieght")
    with pytest.raises(pyiso.InputError, match="attribute's name"):
        encode(nx.path_graph(2), node_attr=lambda a, b: a == b)
