import json

import networkx as nx
import pytest

import pyiso
from pyiso.formats.string_problem import read_string_problem
from tests.support.files import SAMPLES, named_edges, read, stream


@pytest.mark.parametrize("key", ["edges", "links"])
def test_node_link_from_networkx_keeps_tuple_names_and_attributes(key):
    graph = nx.DiGraph(nx.grid_2d_graph(2, 3))
    nx.set_edge_attributes(graph, [1, "x"], "tags")
    back = read(json.dumps(nx.node_link_data(graph, edges=key)))
    assert nx.utils.graphs_equal(back.to_networkx(), graph)


@pytest.mark.parametrize(("ends", "edge"), [((1, 0), (0, 1)), (("b", "a"), ("a", "b"))])
def test_node_link_without_ids(ends, edge):
    links = [dict(zip(("source", "target"), ends, strict=True))]
    graph = read(json.dumps({"nodes": [{"name": "a"}, {"name": "b"}], "links": links}))
    assert named_edges(graph) == [edge]


def test_hif_directions_and_attributes():
    hypergraph = read(SAMPLES["hif.json"])
    assert hypergraph.edges == (((7,), ("Zoë",)),)
    assert dict(hypergraph.node_attrs) == {"weight": (2, None), "a": ([1], None)}
    both = read('{"network-type": "directed", "incidences": [{"edge": 1, "node": 2}]}')
    assert both.edges == (((2,), (2,)),)


def test_hif_keeps_empty_edges_and_tells_one_from_its_string():
    text = (
        '{"edges": [{"edge": "1"}], "incidences": [{"edge": 1, "node": 1}, {"edge": 1, "node": 1}]}'
    )
    assert read(text).edges == ((), (1,))


def test_a_structure():
    structure = read(SAMPLES["structure.json"])
    assert (structure.relations["R"], structure.colors) == ((("é", "b", "b"),), (1, 2))


@pytest.mark.parametrize("layout", ["{0}\n{1}\n", "{0} {1}", "[{0},\n{1}]"])
def test_collections(layout):
    text = layout.format('{"incidences": []}', '{"domain": 2, "relations": {}}')
    assert list(map(type, pyiso.read_all(stream(text)))) == [pyiso.Hypergraph, pyiso.Structure]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"nodes": [],\n"edges": [,]}', "line 2: this is not valid JSON"),
        ('{"nodes": [], "edges": [], "edges": []}', "the key 'edges' twice"),
        ('{"nodes": []}', "one of 'edges' and 'links'"),
        ('{"nodes": [1], "edges": [[1, 2]]}', "2 occurs in the edges"),
        ('{"nodes": [1, 1], "edges": []}', "listed twice"),
        ('{"nodes": [{"id": {}}], "edges": []}', "cannot be an object"),
        ('{"nodes": [], "edges": [{"source": 1}]}', r"edges\[0\] has no 'target'"),
        ('{"incidences": [{"edge": 1, "node": 1.5}]}', "string or an integer"),
        ('{"incidences": [], "extra": 1}', "unknown key 'extra'"),
        ('{"domain": 2, "relations": {"R": [[0], [0, 1]]}}', "must have 1 vertex"),
        ('{"domain": 2, "relations": {"R": [0]}}', "must be an array"),
        ('{"what": 1}', "expected a JSON object with"),
        ("[[0, 1], [1, 2]]", "two edges or an adjacency matrix"),
    ],
)
def test_faults(text, cause):
    with pytest.raises(pyiso.InputError, match=f"input, .*{cause}"):
        read(text)


def test_a_string_problem():
    problem = read_string_problem(stream('{"group": [[1, 0]], "x": [1, [2]], "y": "ab"}'))
    assert (problem.degree, problem.generators) == (2, [[1, 0]])
    assert (problem.x, problem.y) == ((1, (2,)), ("a", "b"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"x": "ab"}', "has no 'group'"),
        ('{"group": [[1, 2]], "x": "ab"}', r"group\[0\] must list each of 0..1 once"),
        ('{"group": [], "x": "ab", "y": "a"}', "'y' has 1 letters"),
        ('{"group": [], "x": "ab", "degree": "2"}', "whole number"),
        ("", "exactly one"),
    ],
)
def test_faults_in_a_string_problem(text, cause):
    with pytest.raises(pyiso.InputError, match=f"input, line 1: .*{cause}"):
        read_string_problem(stream(text))
