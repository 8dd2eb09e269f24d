import random
from collections import Counter

import pytest

import pyiso
from tests.support.files import named_edges, read, stream


def test_dimacs_colours_weights_and_isolated_vertices():
    graph = read("c x\np col 4 2\nn 2 7\ne 1 2 5\ne 3 2 0.5 c heavy\n")
    assert list(graph.vertices) == [1, 2, 3, 4]
    assert named_edges(graph) == [(1, 2), (2, 3)]
    assert list(graph.colors) == [0, 7, 0, 0]
    assert list(graph.edge_attrs["weight"]) == [5, 0.5]


@pytest.mark.parametrize("count", [2, 3])
def test_an_edge_listed_in_both_directions_is_one_edge_and_may_count_either_way(count):
    assert named_edges(read(f"p edge 3 {count}\ne 1 2\ne 2 1\ne 2 3\n")) == [(1, 2), (2, 3)]


def test_both_directions_stay_apart_as_arcs_or_with_different_weights():
    assert read("p edge 2 2\ne 1 2\ne 2 1\n", directed=True).m == 2
    assert read("p edge 2 2\ne 1 2 5\ne 2 1 6\n").m == 2
    assert read("p edge 2 2\ne 1 2 5\ne 2 1 5\n").m == 1
    assert read("p sp 2 2\na 1 2 5\na 2 1 5\n").directed


@pytest.mark.parametrize("size", [8, 200])
def test_the_multiplicity_is_that_of_the_more_frequent_direction(size):
    rng = random.Random(size)
    for _ in range(20):
        pairs = [(rng.randint(1, 6), rng.randint(1, 6)) for _ in range(size)]
        text = f"p edge 6 {size}\n" + "".join(f"e {u} {v}\n" for u, v in pairs)
        up = Counter((u, v) for u, v in pairs if u <= v)
        down = Counter((v, u) for u, v in pairs if u > v)
        assert Counter(named_edges(read(text))) == up | down


def test_several_dimacs_graphs_may_follow_each_other():
    assert [g.n for g in pyiso.read_all(stream("p edge 2 1\ne 1 2\np edge 0 0\n"))] == [2, 0]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("c\np edge 3 2\ne 1 2\n", 2, "announces 2 edges, but 1 are listed"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", 1, "announces 1 edges, but 2 are listed"),
        ("p edge 3 1\ne 1 4\n", 2, "vertex 4 is outside 1..3"),
        ("p edge 3 1\ne 0 1\n", 2, "vertex 0 is outside"),
        ("p edge 3 1\ne 1\n", 2, "an edge must be"),
        ("p edge 3 1\ne 1 2x\n", 2, "an edge must be"),
        ("p edge 3 1\ne 1 99999999999999999999\n", 2, "an edge must be"),
        ("p edge 3 1\ne 1 2 3 4\n", 2, "only one number"),
        ("p edge 3 1\n1 2\n", 2, "must start with"),
        ("p edge 3 2\ne 1 2\na 2 3\n", 3, "cannot be mixed"),
        ("p edge 3 0\nn 1 red\n", 2, "a colour must be"),
        ("p edge 3 0\nn 1 1\nn 1 2\n", 3, "another colour"),
        ("p edge -3 0\n", 1, "whole number"),
        ("p cnf 3 0\n", 1, "the header must be"),
        ("e 1 2\ne 2 3\n", 1, "must come first"),
    ],
)
def test_dimacs_faults(text, line, cause):
    with pytest.raises(pyiso.InputError, match=f"input, line {line}: .*{cause}"):
        read(text)


@pytest.mark.parametrize("name", ["a.hgr", "input"])
def test_hmetis_weights_are_attributes(name):
    hypergraph = read("% c\n2 3 11\n7 3 1\n\n8 2\n4\n5\n6\n", name)
    assert hypergraph.edges == ((1, 3), (2,))
    assert list(hypergraph.edge_attrs["weight"]) == [7, 8]
    assert list(hypergraph.node_attrs["weight"]) == [4, 5, 6]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("2 3\n1 2\n\n", 1, "a blank line is not an edge"),
        ("1 3\n1 2\n2 3\n", 1, "announces 1 lines, but 2 follow"),
        ("1 3\n1 4\n", 2, "vertex 4 is outside"),
        ("1 3\n2 1 2\n", 2, "vertex 2 twice"),
        ("1 3 1\n5\n", 2, "no vertices"),
        ("1 3 7\n1\n", 1, "the header must be"),
        ("1 3\n1 x\n", 2, "whole numbers"),
        ("0 1 10\n1 2\n", 2, "one number"),
    ],
)
def test_hmetis_faults(text, line, cause):
    with pytest.raises(pyiso.InputError, match=f"a.hgr, line {line}: .*{cause}"):
        read(text, "a.hgr")
