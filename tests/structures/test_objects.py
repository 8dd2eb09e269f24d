import pickle

import numpy as np
import pytest

import pyiso
from pyiso import Graph, Hypergraph, Structure
from tests.support.files import contents

OBJECTS = {
    "<Graph: 0 vertices, 0 edges>": Graph(0, []),
    "<Graph: 2 vertices, 1 directed edge, coloured>": Graph("ab", ["ba"], True, {"a": "red"}),
    "<Hypergraph: 1 vertex, 2 edges, edge_attrs ['w']>": Hypergraph(
        1, {"e": [0], "f": []}, edge_attrs={"w": [1, 2]}
    ),
    "<Structure: 2 vertices, 1 relation ['R']>": Structure(2, {"R": np.array([[0, 1, 1]])}),
}


@pytest.mark.parametrize(("text", "item"), OBJECTS.items())
def test_objects_print_pickle_and_cannot_be_assigned_to(text, item):
    assert repr(item) == text
    assert contents(pickle.loads(pickle.dumps(item))) == contents(item)
    for name in ("n", "vertices", "colors", "other"):
        with pytest.raises(AttributeError):
            setattr(item, name, 1)


def test_a_graph_shares_no_array_with_its_caller():
    edges, colors = np.array([[0, 1]], np.int32), np.array([1, 2])
    graph = Graph(2, edges, colors=colors)
    edges[0] = colors[0] = 0
    assert (graph.edges.tolist(), graph.colors.tolist()) == ([[0, 1]], [1, 2])
    for array in (graph.edges, graph.colors):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1


@pytest.mark.parametrize(
    "edges",
    [
        [(0, 1), [2, 1]],
        iter([iter([0, 1]), (np.int64(2), 1)]),
        np.array([[0, 2], [1, 1]], np.uint8).T,
        np.array([[0.0, 1.0], [2.0, 1.0]]),
    ],
)
def test_ways_to_give_edges(edges):
    assert Graph(3, edges).edges.tolist() == [[0, 1], [2, 1]]


def test_named_hyperedges_take_their_colours_by_name():
    assert Hypergraph(2, {1: [0], 0: [1]}, edge_colors={1: "red"}).edge_colors == ("red", 0)


def test_edges_and_tuples_are_sets():
    assert Hypergraph("abc", ["cac", "ac"]).edges == (("a", "c"), ("a", "c"))
    assert Structure("ab", {"R": ["ba", "ab", "ba"]}).relations["R"] == (("a", "b"), ("b", "a"))


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Graph(-1, []), "negative"),
        (lambda: Graph(2.5, []), "a count or names"),
        (lambda: Graph(True, []), "a count or names"),
        (lambda: Graph("aa", []), "'a' is listed twice"),
        (lambda: Graph([[1]], []), "hashable"),
        (lambda: Graph(2, None), "must be iterable"),
        (lambda: Graph(2, [0, 1]), "must be iterable"),
        (lambda: Graph(2, [(0, 1, 1)]), "must have 2 vertices"),
        (lambda: Graph(2, np.zeros((2, 3), int)), "must have 2 vertices"),
        (lambda: Graph(2, [(0, 2)]), "2 occurs in the edges and is not a vertex"),
        (lambda: Graph(2, [(0, -1)]), "-1 occurs"),
        (lambda: Graph(2, [(0, 0.5)]), "0.5 occurs"),
        (lambda: Graph(2, [(0, 10**30)]), "not a vertex"),
        (lambda: Graph(2, np.array([[0, 2**32]])), "not a vertex"),
        (lambda: Graph(2, [(0, [1])]), "hashable"),
        (lambda: Graph(2, [], [0, 1]), "True or False"),
        (lambda: Graph(2, [], colors=[0]), "colors must have 2 values"),
        (lambda: Graph(2, [], colors={0, 1}), "no order"),
        (lambda: Graph(2, [], colors={5: 1}), "unknown key 5"),
        (lambda: Graph(2, [], names="a"), "names must have 2"),
        (lambda: Graph(2, [], node_attrs=["a"]), "must map"),
        (lambda: Hypergraph(2, [[0, 2]]), "not a vertex"),
        (lambda: Hypergraph(2, [[0, 1]], directed=True), "tail and head"),
        (lambda: Hypergraph(2, [[[0]]], directed=True), "must be a pair"),
        (lambda: Structure(2, [(0, 1)]), "must map"),
        (lambda: Structure(2, {"R": [(0, 1), (0,)]}), "tuples of 'R' must have 2"),
    ],
)
def test_bad_arguments(build, cause):
    with pytest.raises(pyiso.InputError, match=cause):
        build()


@pytest.mark.parametrize("kind", [Graph, Hypergraph, Structure])
def test_the_vertex_limit(kind):
    with pytest.raises(pyiso.LimitError, match="number of vertices"):
        kind(10**40, {})
