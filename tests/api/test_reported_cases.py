"""Small inputs that other tools have been reported to get wrong."""

import math

import networkx as nx
import pytest

import pyiso

pytestmark = pytest.mark.parametrize("method", ["auto", "luks", "gns"])


def graph(kind, edges):
    """Build a graph from words such as 01, or 01:a with a label."""
    result = kind()
    for word in edges.split():
        result.add_edge(word[0], word[1], label=word[3:])
    return result


def decide(a, b, **keywords):
    """The verdict, on which every function must agree."""
    verdicts = {
        pyiso.is_isomorphic(a, b, **keywords),
        bool(pyiso.find_isomorphism(a, b, **keywords)),
        bool(pyiso.isomorphisms(a, b, **keywords)),
        pyiso.canonical_form(a, **keywords).key == pyiso.canonical_form(b, **keywords).key,
        len(pyiso.classify([a, b], **keywords)) == 1,
    }
    (verdict,) = verdicts
    return verdict


@pytest.mark.parametrize(
    "null", [nx.Graph(), nx.MultiDiGraph(), pyiso.Hypergraph(0, []), pyiso.Structure(0, {})]
)
def test_null_objects_are_isomorphic_by_the_empty_mapping(null, method):
    assert decide(null, null, method=method)
    assert pyiso.find_isomorphism(null, null, method=method) == {}
    assert pyiso.automorphism_group(null, method=method).order() == 1
    assert len(list(pyiso.isomorphisms(null, null, method=method))) == 1


@pytest.mark.parametrize("sizes", [(2, 1), (0, 1), (1, 0)])
def test_sizes_differ(sizes, method):
    assert not decide(*map(nx.empty_graph, sizes), method=method)


def test_loops(method):
    assert not decide(graph(nx.Graph, "12 23 33"), graph(nx.Graph, "12 23 22"), method=method)


def test_parallel_edges(method):
    square = graph(nx.MultiGraph, "01 01 12 23 23 30")
    assert pyiso.automorphism_group(square, method=method).order() == 4


def test_parallel_arcs(method):
    a, b = (graph(nx.MultiDiGraph, f"01 01 02 02 03 12 13 13 {arc}") for arc in ("23", "32"))
    assert not decide(a, b, method=method)


def test_labelled_parallel_edges(method):
    a, b, c = (
        graph(nx.MultiGraph, edges)
        for edges in ("01:a 01:b 12:c", "12:c 01:b 01:a", "01:a 01:c 12:b")
    )
    assert decide(a, b, edge_attr="label", method=method)
    assert not decide(a, c, edge_attr="label", method=method)


@pytest.mark.parametrize(("kind", "expected"), [(nx.DiGraph, False), (nx.Graph, True)])
def test_direction(kind, expected, method):
    assert decide(graph(kind, "12 23 14 45"), graph(kind, "12 23 34 15"), method=method) is expected


@pytest.mark.parametrize("other", [nx.DiGraph([(0, 1)]), pyiso.Hypergraph(2, [(0, 1)])])
def test_mixed_kinds_are_an_error(other, method):
    with pytest.raises(pyiso.InputError, match="cannot compare an undirected graph with a"):
        pyiso.is_isomorphic(nx.Graph([(0, 1)]), other, method=method)


def test_colours_in_a_canonical_form(method):
    arcs = [(1, 0), (2, 0), (3, 0)]
    a, b = (pyiso.Graph(4, arcs, True, colors) for colors in ([2, 0, 1, 1], [2, 0, 0, 1]))
    assert not decide(a, b, method=method)


def test_colour_names(method):
    a, b = (pyiso.Graph(3, [], colors=c.split()) for c in ("red blue blue", "blue red red"))
    assert not decide(a, b, method=method)


def test_empty_hyperedge(method):
    pair = pyiso.Hypergraph(3, []), pyiso.Hypergraph(3, [[]])
    assert [pyiso.automorphism_group(each, method=method).order() for each in pair] == [6, 6]
    assert not decide(*pair, method=method)


def test_huge_order(method):
    group = pyiso.automorphism_group(nx.empty_graph(3000), method=method)
    assert group.order() == math.factorial(3000)
    assert len(str(group.order())) == 9131


def test_depth(method):
    n = 100_000 if method == "auto" else 1500
    path = pyiso.Graph(n, [(i, i + 1) for i in range(n - 1)])
    assert pyiso.automorphism_group(path, method=method).order() == 2
