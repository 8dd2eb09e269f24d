"""Theorem 8.1 with both string solvers, against bliss."""

import math

import networkx as nx
import numpy as np
import pytest

import pyiso
from pyiso.families.catalog import build
from pyiso.graphs import reduction
from pyiso.graphs.solver import is_isomorphism
from pyiso.groups.group import Group
from pyiso.strings.luks import Recursion
from tests.support import samples
from tests.support.colored import bliss_isomorphic, bliss_order, colored, shuffled

LUKS = Recursion()


def check(graph, other, rng, solver=LUKS):
    """The whole coset to a relabelled copy is right, and so is the verdict on another graph."""
    copy = shuffled(graph, rng)
    symmetry, images = reduction.isomorphisms(graph, copy, solver)
    assert is_isomorphism(graph, copy, images)
    generators = np.tile(np.arange(graph.n), (len(symmetry.starts) - 1, 1))
    rows = np.repeat(np.arange(len(generators)), np.diff(symmetry.starts))
    generators[rows, symmetry.points] = symmetry.images
    assert all(is_isomorphism(graph, graph, generator) for generator in generators)
    assert symmetry.order == Group(graph.n, generators).order == bliss_order(graph)
    images = reduction.isomorphism(graph, other, solver)
    assert (images is not None) == bliss_isomorphic(graph, other)
    assert images is None or is_isomorphism(graph, other, images)


@pytest.mark.parametrize("stride", [9, pytest.param(1, marks=pytest.mark.slow)])
def test_all_graphs_up_to_seven_vertices(stride):
    rng = np.random.default_rng(0)
    graphs = [samples.from_networkx(graph) for graph in nx.graph_atlas_g()]
    for graph, other in list(zip(graphs, graphs[1:] + graphs[:1], strict=True))[::stride]:
        check(graph, other, rng)


@pytest.mark.parametrize("count", [25, pytest.param(500, marks=pytest.mark.slow)])
@pytest.mark.parametrize("sample", [samples.multigraph, samples.circulant, samples.cover])
def test_random_coloured_multigraphs_and_digraphs(sample, count):
    rng = np.random.default_rng(1)
    for _ in range(count):
        graph = sample(rng)
        check(graph, samples.switched(graph, rng), rng)


def shrikhande():
    steps = [(0, 1), (1, 0), (1, 1)]
    cells = list(np.ndindex(4, 4))
    edges = [(4 * i + j, 4 * ((i + s) % 4) + (j + t) % 4) for i, j in cells for s, t in steps]
    return colored(16, edges)


def test_graphs_that_refinement_cannot_tell_apart():
    rng = np.random.default_rng(2)
    rook = samples.from_networkx(nx.line_graph(nx.complete_bipartite_graph(4, 4)))
    check(rook, shrikhande(), rng)
    check(shrikhande(), rook, rng)
    triangles = nx.disjoint_union_all([nx.cycle_graph(3)] * 2 + [nx.cycle_graph(6)])
    hexagons = nx.disjoint_union_all([nx.cycle_graph(6)] * 2)
    check(samples.from_networkx(triangles), samples.from_networkx(hexagons), rng)
    check(samples.from_networkx(hexagons), samples.from_networkx(triangles), rng)


@pytest.mark.parametrize(
    "graph",
    [
        nx.complete_graph(30),
        nx.complete_multipartite_graph(12, 12, 5),
        nx.hypercube_graph(5),
        nx.balanced_tree(3, 3),
        nx.path_graph(301),
        nx.empty_graph(50),
    ],
    ids=["complete", "multipartite", "hypercube", "tree", "path", "empty"],
)
def test_high_degree_and_high_symmetry(graph):
    graph = samples.from_networkx(graph)
    check(graph, graph, np.random.default_rng(3))


def test_a_star_needs_no_stabiliser_chain():
    """The chain of Sym(2000) would pass the limit on bytes."""
    star = samples.from_networkx(nx.star_graph(2000))
    assert reduction.automorphisms(star, LUKS).order == math.factorial(2000)


@pytest.mark.parametrize("size", [200, pytest.param(1000, marks=pytest.mark.slow)])
def test_cubic_cfi_pair(size):
    plain, twisted = (build("cfi2", size, seed=1, twisted=t, shuffle=1 + t) for t in (False, True))
    assert np.bincount(plain.edges.ravel()).max() == 3
    check(plain, twisted, np.random.default_rng(4))
    assert reduction.isomorphism(plain, twisted, LUKS) is None


def test_a_layer_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(pyiso.limits, "domain", 50)
    with pytest.raises(pyiso.LimitError, match="pairs in a layer"):
        reduction.automorphisms(samples.from_networkx(nx.hypercube_graph(5)), LUKS)
