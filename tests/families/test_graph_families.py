import igraph
import networkx as nx
import numpy as np
import pytest

import pyiso
from pyiso import families
from pyiso.families.catalog import ORDINARY
from pyiso.families.equations import _independent
from pyiso.families.transforms import TRANSFORMS


def bliss(graph):
    return igraph.Graph(graph.n, graph.edges.tolist())


def isomorphic(graph, other):
    other = igraph.Graph.from_networkx(other) if isinstance(other, nx.Graph) else bliss(other)
    return bliss(graph).isomorphic_bliss(other)


@pytest.mark.parametrize(
    "family", ["z2", "s2", "z3", "s3", "cfi2", "cfi3", "cfi5", "scfi2", "scfi3"]
)
def test_a_twist_changes_the_class(family):
    plain, twisted = (families.graph(family, 270, seed=1, twisted=t) for t in (False, True))
    assert sorted(bliss(plain).degree()) == sorted(bliss(twisted).degree())
    assert not isomorphic(plain, twisted)


@pytest.mark.parametrize("family", ["r2", "t2", "r3", "t3", "r5"])
def test_a_twist_of_independent_equations_keeps_the_class(family):
    plain, twisted = (families.graph(family, 270, seed=1, twisted=t) for t in (False, True))
    assert plain.edges.tolist() != twisted.edges.tolist()
    assert isomorphic(plain, twisted)


@pytest.mark.parametrize("prime", [2, 3, 5, 7])
def test_the_kept_equations_are_a_basis(prime):
    from sympy import GF
    from sympy.polys.matrices import DomainMatrix

    def rank(equations):
        rows = [[int(variable in equation) for variable in range(12)] for equation in equations]
        return DomainMatrix.from_list(rows, GF(prime)).rank()

    rng = np.random.default_rng(prime)
    for _ in range(20):
        equations = np.array([rng.choice(12, 3, replace=False) for _ in range(13)])
        kept = _independent(equations, 12, prime)
        assert len(kept) == rank(equations[kept]) == rank(equations)


@pytest.mark.parametrize(("n", "prime"), [(4, 2), (20, 2), (10, 3)])
def test_cfi_graphs_have_one_symmetry_for_each_flow(n, prime):
    graph = families.cfi(n, prime, seed=3)
    assert graph.n == n * (prime**2 + 3 * prime)
    assert bliss(graph).count_automorphisms() % prime ** (n // 2 + 1) == 0


@pytest.mark.parametrize(
    ("family", "size"), [("z2", 4136), ("r2", 3600), ("s2", 4032), ("z3", 4140)]
)
def test_multipedes_have_the_size_of_the_published_ones(corpus, family, size):
    published = pyiso.read(corpus / f"neuen-schweitzer/{family}/cfi-rigid-{family}-{size}-01-1")
    graph = families.graph(family, size)
    assert (graph.n, graph.m) == (published.n, published.m)


@pytest.mark.parametrize(
    ("family", "size", "known"),
    [
        ("grid", 25, nx.grid_2d_graph(5, 5)),
        ("torus", 25, nx.grid_2d_graph(5, 5, periodic=True)),
        ("hypercube", 16, nx.hypercube_graph(4)),
        ("complete", 6, nx.complete_graph(6)),
        ("paley", 13, nx.Graph(nx.paley_graph(13))),
        ("rook", 16, nx.line_graph(nx.complete_bipartite_graph(4, 4))),
        ("triangular", 15, nx.line_graph(nx.complete_graph(6))),
        ("projective", 14, nx.heawood_graph()),
    ],
)
def test_named_graphs_are_those_of_networkx(family, size, known):
    assert isomorphic(families.graph(family, size), known)


@pytest.mark.parametrize("family", ["latin", "steiner"])
def test_strongly_regular_families(family):
    assert nx.is_strongly_regular(families.graph(family, 36).to_networkx())


def test_the_affine_plane_has_the_affine_group():
    assert bliss(families.graph("affine", 21)).count_automorphisms() == 9 * 48


@pytest.mark.parametrize("seed", range(30))
def test_random_cubic_graphs_and_trees_are_connected(seed):
    cubic = bliss(families.graph("cubic", 8, seed=seed))
    assert cubic.is_connected() and set(cubic.degree()) == {3}
    assert bliss(families.graph("tree", 9, seed=seed)).is_tree()


@pytest.mark.parametrize("family", [*ORDINARY, "z2", "t2", "scfi3"])
@pytest.mark.parametrize("size", [1, 2, 7, 150])
def test_every_size_gives_a_simple_graph_that_repeats(family, size):
    graph = families.graph(family, size, seed=2)
    assert bliss(graph).is_simple()
    assert graph.edges.tolist() == families.graph(family, size, seed=2).edges.tolist()
    assert isomorphic(graph, families.graph(family, size, seed=2, shuffle=1))


def test_seeds_and_shuffles_differ():
    options = [{}, {"seed": 1}, {"shuffle": 0}, {"shuffle": 1}]
    assert len({families.graph("z2", 220, **each).edges.tobytes() for each in options}) == 4


@pytest.mark.parametrize("name", TRANSFORMS)
def test_transforms_agree_with_networkx(name):
    base = families.graph("sparse", 12, seed=4).to_networkx()
    copies = nx.disjoint_union_all([base] * 4)
    hubs = nx.cycle_graph(range(48, 52))
    hubs.add_edges_from((vertex, 48 + vertex // 12) for vertex in copies)
    subdivided = nx.Graph((end, edge) for edge in base.edges for end in edge)
    subdivided.add_nodes_from(base)
    known = {
        "subdivide": subdivided,
        "complement": nx.complement(base),
        "line-graph": nx.line_graph(base),
        "copies": copies,
        "joined": nx.compose(copies, hubs),
    }
    assert isomorphic(families.graph("sparse", 12, seed=4, transforms=[name]), known[name])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: families.graph("petersen", 10), "unknown family"),
        (lambda: families.graph("z4", 100), "prime"),
        (lambda: families.graph("tree", 0), "vertices"),
        (lambda: families.graph("tree", 9, twisted=True), "twisted"),
        (lambda: families.graph("tree", 9, transforms=["fold"]), "unknown transform"),
        (lambda: families.graph("tree", 9, seed=-1), "seed"),
        (lambda: families.multipede(2.5), "whole number"),
        (lambda: families.cfi(7), "even"),
    ],
)
def test_bad_arguments_name_their_cause(call, cause):
    with pytest.raises(pyiso.InputError, match=cause):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: families.graph("z2", 10**30),
        lambda: families.graph("complete", 10**6),
        lambda: families.graph("cubic", 10**5, transforms=["complement"]),
        lambda: families.multipede(10, 10**40 + 1),
        lambda: families.multipede(2, 211, shrunken=True),
    ],
)
def test_oversized_graphs_are_refused(call):
    with pytest.raises(pyiso.LimitError):
        call()
